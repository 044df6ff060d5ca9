"""Which layout a table is taken to have, and what is then read from it."""

import pytest

import ontopart
from ontopart.formats import read
from support.data import CASES

TABLES = CASES / "tables"
pytestmark = pytest.mark.filterwarnings("ignore::ontopart.OntopartWarning")


def links_of(path):
    ontology = read(path)
    return {f"{ontology.label_of(link.source)}<{ontology.label_of(link.target)}" for link in ontology.link_rows()}  # fmt: skip


TOOLS = "Saws<Tools, Drills<Tools, "


@pytest.mark.parametrize(
    ("file", "links"),
    [
        *((file, TOOLS + "Hacksaws<Saws") for file in ("blank-last-heading.tsv", "child-parent-names.csv", "codes-header.csv", "tiers-beside-parent.tsv")),
        *((file, TOOLS + "Primers<Paints") for file in ("category-ids.csv", "level-pairs.csv")),
        *((file, "saw<tool, drill<tool") for file in ("narrower.csv", "robot-note-column.tsv", "skos-language.csv", "skos-options.csv", "two-languages.csv")),
        ("paths.txt", TOOLS + "Hacksaws<Saws, Primers<Paints"),
        ("paths-ids.txt", "Saws<Hand Tools, Drills<Hand Tools, Coping Saws<Saws"),
        ("tree-numbers.txt", TOOLS + "Hacksaws<Saws, Hacksaws<Metalwork, Files<Metalwork"),
        ("code-list.csv", "Saws<Hand tools, Hacksaws<Saws, Coping saws<Saws, Hammers<Hand tools, Mallets<Hammers, Primers<Paints"),
        ("description-label.csv", "Saws<Hand tools, Hammers<Hand tools, Hacksaws<Saws"),
        ("outline.txt", "Wood saws<Hand tools, Coping saws<Wood saws, Hand drills<Hand tools, Oil primers<Wall paints"),
        ("long-cells.csv", "Farriers<Smiths"),
        ("robot-and.csv", "claw hammer<hammers and mallets, rubber mallet<hammers and mallets"),
        ("robot-escape.csv", "tenon saw<joiner's saw"),
    ],
)  # fmt: skip
def test_a_taxonomy_as_people_save_it(file, links):
    assert links_of(TABLES / file) == set(links.split(", "))


@pytest.mark.parametrize(
    ("text", "links"),
    [
        ("id,name,parent,source\na,Animal,,MeSH\nb,Bird,a,MeSH\n", "Bird<Animal"),
        ("level1,level2,level3\nNA,US,Ohio\nEU,FR,NA\n", "US<NA, Ohio<US, FR<EU"),
        ("1,Tools\n1.1,Saws\n1.9,Files\n1.10,Drills\n", "Saws<Tools, Files<Tools, Drills<Tools"),
        ("Food\nFood > Nuts, raw\nFood > Salt\n", "Salt<Food; Nuts, raw<Food"),
        ("Our list\nSchlüssel;Titel\nA1;Tools\nA11;Saws\nA12;Files\n", "Saws<Tools, Files<Tools"),
        ("7,Food\n8,Food > Salt\n9,Food > Oil\n", "Salt<Food, Oil<Food"),
    ],
)
def test_cells_that_could_mislead(write, text, links):
    assert links_of(write("t.csv", text)) == set(links.split("; " if ";" in links else ", "))


FOUR = ("Tools", "Saws", "Hacksaws", "Drills")


@pytest.mark.parametrize(
    "codes",
    [
        "A A01 A01A A02",
        "T TS TSH TD",
        "A 01 011 02",
        "I A00-A09 A00 A15-A19",
        "31-33 311 3111 321",
        "11-0000 11-1000 11-1010 11-2000",
        "03000000-1 03100000-2 03110000-5 03200000-3",
        "43000000 43210000 43211500 43220000",
        "1.-.-.- 1.1.-.- 1.1.1.- 1.10.-.-",
        "10 10.1 10.11 10.2",
        "00-XX 00Axx 00A05 00Bxx",
    ],
)
@pytest.mark.parametrize("form", ["{0},{1}", "{0:12}{1}", "7\t{0}\t{1}\tnote"])
def test_codes_as_classifications_spell_them(write, codes, form):
    rows = (form.format(*row) + "\n" for row in zip(codes.split(), FOUR, strict=True))
    assert links_of(write("t.txt", "".join(rows))) == {
        "Saws<Tools",
        "Hacksaws<Saws",
        "Drills<Tools",
    }


@pytest.mark.parametrize(
    "text",
    [
        "/Tools\n/Tools/Saws\n/Tools/Saws/Hacksaws\n/Tools/Drills\n",
        "category_id,category_path\n1,Tools\n2,Tools|Saws\n3,Tools|Saws|Hacksaws\n4,Tools|Drills\n",
        "id,name,path\n1,Tools,1\n2,Saws,1/2\n3,Hacksaws,1/2/3\n4,Drills,1/4\n",
        "# Format: id : path\nx://t   : Tools\nx://t-1 : Tools > Saws\nx://t-2 : Tools > Saws > Hacksaws\nx://t-3 : Tools > Drills\n",
        "Tools > Saws\t12\nTools > Saws > Hacksaws\t12\nTools > Drills\t4\n",
        "1,Tools,,\n32,Tools,Saws,\n2,Tools,Saws,Hacksaws\n3,Tools,Drills,\n",
        "Major,Minor,Broad,\n11-0,,,Tools\n,11-1,,Saws\n,,11-11,Hacksaws\n,11-2,,Drills\n",
        "Segment,Segment Name,Family,Family Name,Class,Class Name\n1,Tools,1,Saws,1,Hacksaws\n1,Tools,2,Drills,,\n",
        "Tools\n├── Saws\n│   └── Hacksaws\n└── Drills\n",
        "00001 A0     0 Tools     Tools of all kinds\n00002 A00    0 Saws      Saws, all\n00003 A001   1 Hacksaws  Hacksaws, all\n00004 A01    1 Drills    Drills, all\n",
        "title,code\nHacksaws,A01.1\nDrills,A02\nSaws,A01\nTools,A0\n",
        "id,code,name,parent_code\n1,A,Tools,\n2,B,Saws,A\n3,C,Hacksaws,B\n4,D,Drills,A\n",
        "tsn,complete_name,parent_tsn,rank_id\n1,Tools,0,10\n2,Saws,1,20\n3,Hacksaws,2,30\n4,Drills,1,20\n",
        "col:ID,col:parentID,col:scientificName\n1,,Tools\n2,1,Saws\n3,2,Hacksaws\n4,1,Drills\n",
        "item,itemLabel,parent,parentLabel\nQ2,Saws,Q1,Tools\nQ3,Hacksaws,Q2,Saws\nQ4,Drills,Q1,Tools\n",
        "id,name,start,end,parent\n1,Tools,1,9,\n2,Saws,1,5,1\n3,Hacksaws,1,3,2\n4,Drills,5,9,1\n",
        ",id,name,parent\n0,1,Tools,0\n1,2,Saws,1\n2,3,Hacksaws,2\n3,4,Drills,1\n",
        "id,subject,parent\n1,Tools,\n2,Saws,1\n3,Hacksaws,2\n4,Drills,1\n",
        '#,Code,"Upper\n(2024)",Middle,Lower\n1,T1,Tools,,\n2,T11,,Saws,\n3,T111,,,Hacksaws\n4,T12,,Drills,\n',
        "Level,Name,Owner\n1,Tools,a\n2,Saws,b\n3,Hacksaws,a\n2,Drills,c\n",
        "Code\tTitle\n\tTools\n\t- Saws\n1A00\t- - Hacksaws\n1B07\t- Drills\n",
        "Name,Count\nTools,9\n  Saws,4\n    Hacksaws,4\n  Drills,1\n",
        "- Tools\n  - Saws\n    - Hacksaws\n  - Drills\n",
        "Tools\n|-- Saws\n|   `-- Hacksaws\n`-- Drills\n",
        "WBS,Task\n1,Tools\n1.1,Saws\n1.1.1,Hacksaws\n1.2,Drills\n",
        "Number,Title\n03 00 00,Tools\n03 10 00,Saws\n03 10 13,Hacksaws\n03 20 00,Drills\n",
        "id,path\n1,Tools\n2,Tools.Saws\n3,Tools.Saws.Hacksaws\n4,Tools.Drills\n",
        '?id\t?label\t?broader\n<x:1>\t"Tools"@en\t\n<x:2>\t"Saws"@en\t<x:1>\n<x:3>\t"Hacksaws"@en\t<x:2>\n<x:4>\t"Drills"@en\t<x:1>\n',
        "Term,BT,NT,UF\nTools,,Saws,Implements\nSaws,Tools,Hacksaws,\nHacksaws,Saws,,\nDrills,Tools,,\n",
        "Term Set Name,LCID,Level 1 Term,Level 2 Term,Level 3 Term\nShop,1033,Tools,,\n,1033,Tools,Saws,Hacksaws\n,1033,Tools,Drills,\n",
    ],
)
def test_one_hierarchy_in_the_layouts_of_public_taxonomies(write, text):
    assert links_of(write("t.txt", text)) == {"Saws<Tools", "Hacksaws<Saws", "Drills<Tools"}


@pytest.mark.parametrize(
    "text",
    [
        (TABLES / "tree-numbers.txt").read_text(),
        "DescriptorUI\tDescriptorName\tTreeNumbers\nD1\tTools\tA01\nD2\tSaws\tA01.111\nD3\tHacksaws\tA01.111.200|B01.300\n"
        "D4\tMetalwork\tB01\nD5\tDrills\tA01.222\nD6\tFiles\tB01.400\n",
    ],
)
def test_a_name_with_several_tree_numbers_is_one_class(write, text):
    found = ontopart.inspect(write("t.txt", text))
    assert (found["classes"], found["links"]) == (6, 5)


def test_a_restriction_among_the_parents_is_a_relation_and_no_class(write):
    text = "ID,LABEL,SubClass Of\nT:1,tool,\nT:2,saw,tool\nT:3,blade,Steel and some more|'part of' some saw\n"
    found = ontopart.inspect(write("t.csv", text))
    assert (found["classes"], found["relations"]) == (4, {"subclass": 2, "part of": 1})


@pytest.mark.parametrize(
    "text",
    [
        "Sector,,Group,\n10,Tools,1010,Saws\n,,1020,Drills\n15,Paints,1510,Oils\n,,1520,Primers\n",
        ",Group,,Sector\nSaws,1010,Tools,10\nDrills,1020,,\nOils,1510,Paints,15\nPrimers,1520,,\n",
    ],
)
def test_blanks_under_merged_cells_repeat_the_levels_above(write, text):
    assert links_of(write("t.csv", text)) == {"Saws<Tools", "Drills<Tools", "Oils<Paints", "Primers<Paints"}  # fmt: skip


def test_samples_with_one_lineage_are_not_its_ids(write):
    text = "Feature ID\tTaxon\n4b5\tk__A; p__B\nfe3\tk__A; p__B\nd29\tk__A; p__C\n"
    assert {member.id for member in ontopart.partition(write("t.tsv", text))} == {"k__A", "p__B", "p__C"}  # fmt: skip


def test_a_depth_that_is_no_number_is_named(write):
    with pytest.raises(ontopart.SourceError, match="line 3: the depth 'two'"):
        read(write("t.csv", "depth,name\n1,Tools\ntwo,Awls\n2,Saws\n3,Hacksaws\n2,Drills\n"))


def test_one_mark_parts_the_paths_of_a_table(write):
    text = "Arts > Film / TV\nArts > Books\n"
    assert links_of(write("t.txt", text)) == {"Film / TV<Arts", "Books<Arts"}


def test_the_ends_of_edges_take_the_labels_beside_them(write):
    text = "subject,subject_label,object,object_label\nU:1,thumb,U:2,hand\nU:2,hand,U:3,None\n"
    assert links_of(write("t.csv", text)) == {"thumb<hand", "hand<U:3"}


def test_a_rare_note_is_not_taken_for_a_name(write):
    rows = "".join(f"T1{letter},Saw {letter},\n" for letter in "ABCDEFGHIJKL")
    text = f"Code,Benennung,Hinweis\nT1,Tools,See also paints\n{rows}"
    assert "Saw A<Tools" in links_of(write("t.csv", text))


def test_codes_need_no_names(write):
    assert links_of(write("t.txt", "A00-A09\nA00\nA001\nA01\n")) == {"A00<A00-A09", "A01<A00-A09", "A001<A00"}  # fmt: skip


def test_a_heading_gives_its_synonyms_their_scope(write):
    text = "id,name,parent,hasBroadSynonym,synonyms\n1,Tools,,Things,Implements\n2,Saws,1,,\n"
    synonyms = read(write("t.csv", text)).entities["1"].synonyms
    assert {each.value: each.scope for each in synonyms} == {
        "Things": "broad",
        "Implements": "exact",
    }


def test_the_replacement_of_an_obsolete_class_is_not_offered_as_its_parent(write):
    text = "id,name,parent,obsolete,use\na,Tools,,,\nb,Saws,a,,\nc,Blades,,true,b\n"
    assert ontopart.inspect(write("t.csv", text))["warnings"] == []


def test_a_code_whose_parent_has_no_row_is_counted(write):
    text = "A01,Saws\nA011,Hacksaws\nA012,Fretsaws\nA021,Hand drills\n"
    (warning,) = ontopart.inspect(write("t.csv", text))["warnings"]
    assert "stand alone: 1. The first is 'A021' on line 4" in warning


@pytest.mark.parametrize(
    "text",
    [
        "A > x\tA > y\nA > x\tA > z\nA > x\tB > y\n",
        "BT,IN\nIN,CN\nCN,NP\nNP,IN\n",
        "A1,A11\nA1,A12\nA11,A111\n",
        "A01,aspirin\nA01,codeine\nA011,aspirin\nA011,insulin\nA012,codeine\n",
        "source,target,category,subcategory\na,b,x,y\nc,d,x,z\n",
    ],
)
def test_edges_between_paths_or_codes_stay_edges(write, text):
    assert ontopart.inspect(write("t.txt", text))["format"] == "an edge list"


def test_a_saved_partition_keeps_ids_that_other_tables_would_change(write, tmp_path):
    nodes = ["#a", "%b", " c", "e\u0301"]
    edges = "".join(f'<node id="{node}"/><edge source="{node}" target="#a"/>' for node in nodes)
    found = ontopart.partition(write("g.graphml", f"<graphml><graph>{edges}</graph></graphml>"))
    for name in ("p.tsv", "p.csv"):
        found.save(tmp_path / name)
        assert not ontopart.diff(tmp_path / name, found)


@pytest.mark.parametrize(
    ("file", "numbers"),
    [
        ("terms-parent-column.csv", [11, 21, 22]),
        ("terms-other-sources.csv", [11, 12]),
        ("terms-percent.tsv", [11, 31, 32]),
        ("terms-preamble.txt", [11, 12, 21]),
        ("terms-dots.tsv", [11, 12, 21]),
        ("terms-blanks.txt", [11, 21]),
        ("terms-set-names.tsv", [11, 12, 21]),
        ("terms-several.tsv", [11, 12, 13, 21, 22, 31]),
    ],
)
def test_an_enrichment_result_is_read_by_its_ids(file, numbers):
    table = ontopart.topics(TABLES / "mini.obo", terms=TABLES / file).to_pandas()
    assert sorted(int(id_[-7:]) for id_ in table["id"]) == numbers
    assert len(table.columns) > 7  # Its other columns are kept.


def test_a_header_is_found_below_any_number_of_settings(write):
    settings = "".join(f"Setting {number}:\ton\n" for number in range(15))
    terms = write("t.txt", settings + "GO process\tn\tp\nion transport (GO:0000011)\t3\t0.1\n")
    assert ontopart.topics(TABLES / "mini.obo", terms=terms).to_pandas()["p"].tolist() == ["0.1"]


def test_sif_has_neither_comments_nor_quotes(write):
    assert links_of(write("a.sif", '#x\tpp\tb\n"odd\tpp\tb\n')) == {"#x<b", '"odd<b'}


def test_a_saved_partition_reads_back_whatever_its_names_hold(write, tmp_path):
    found = ontopart.partition(write("t.csv", "id,label,parent\na,top,\n'=b,x\0y,a\n=c,z,a\n"))
    found.save(tmp_path / "p.tsv")
    assert not ontopart.diff(tmp_path / "p.tsv", found)


@pytest.mark.parametrize(
    ("file", "links"),
    [
        ("robot-ci.csv", "long bone<bone, femur<long bone, femur<leg"),
        ("robot-obo-prefix.csv", "bone<BFO_0000040, long bone<bone, femur<long bone"),
        ("numbered-rows.csv", "saw<tool, hammer<tool, hacksaw<saw"),
        ("scored_edges.tsv", "flu<disease, cold<disease, gene one<flu"),
        ("string-api.tsv", "A<B, A<C"),
    ],
)
def test_tables_as_tools_write_them(file, links):
    assert links_of(TABLES / file) == set(links.split(", "))


@pytest.mark.parametrize("file", ["robot-equivalent-columns.csv", "robot-class-type.csv"])
def test_several_equivalents_in_a_row_are_one_intersection(file):
    assert ontopart.inspect(TABLES / file)["relations"].keys() == {"subclass", "part of"}


@pytest.mark.parametrize(
    ("file", "label"),
    [
        ("rf2-with-package-information.zip", "Saw (physical object)"),
        ("rf2-uk-names.zip", "Saw (physical object)"),
        ("rf2-swedish-synonyms.zip", "Såg"),
        ("yed-smart-labels.graphml", "saw"),
        ("hidden-sheet.xlsx", "hacksaw"),
    ],
)
def test_the_labels_are_found(file, label):
    assert label in {member.label for member in ontopart.partition(TABLES / file, language="sv")}


def test_a_language_reference_set_chooses_snomeds_label(write):
    def table(name, header, *rows):
        lines = [f"id effectiveTime active moduleId {header}", *(row.replace(" ", " 2024 1 9 ", 1) for row in rows)]  # fmt: skip
        return write(f"{name}.txt", "\n".join(lines).replace(" ", "\t"))

    table("sct2_Description_Snapshot", "conceptId languageCode typeId term", "5 2 en 900000000000003001 Saw(object)", "6 2 en 7 Blade", "7 2 en 7 Saw")  # fmt: skip
    table("der2_cRefset_LanguageSnapshot", "refsetId referencedComponentId acceptabilityId", "a-b 8 7 900000000000548007")  # fmt: skip
    assert links_of(table("sct2_Relationship_Snapshot", "sourceId destinationId typeId", "4 2 1 116680003")) == {"Saw<1"}  # fmt: skip
