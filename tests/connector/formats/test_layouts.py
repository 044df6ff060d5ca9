"""Which layout a table is taken to have, and how that is said."""

import json
import tarfile

import pytest

import ontopart
from ontopart.formats import read
from support import shell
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


@pytest.mark.parametrize("order", [int, str])
def test_serial_numbers_with_names_are_neither_codes_nor_edges(write, order):
    rows = (f"{number},thing {chr(96 + number)}\n" for number in sorted(range(1, 26), key=order))
    with pytest.raises(ontopart.SourceError, match="ids with their names"):
        read(write("t.csv", "".join(rows)))


def test_advice_is_offered_only_if_it_gives_a_graph(write):
    with pytest.raises(ontopart.SourceError, match='"id=1,parent=3"'):
        read(TABLES / "nodes.dmp")
    assert ontopart.inspect(TABLES / "nodes.dmp", columns="id=1,parent=3")["links"] == 2
    with pytest.raises(ontopart.SourceError, match="No column names what another holds"):
        read(write("t.csv", "id,name,colour\na,Apple,red\nb,Pear,green\n"))


def test_a_format_that_is_not_read_is_named(tmp_path):
    with tarfile.open(tar := tmp_path / "x.tar.gz", "w:gz") as archive:
        archive.add(TABLES / "old_edges.tsv", "edges.tsv")
    named = {"kgx.json": "KGX as JSON", "lines_edges.jsonl": "JSON Lines", "code-system.json": "FHIR", tar: "tar archive"}  # fmt: skip
    for file, name in named.items():
        with pytest.raises(ontopart.SourceError, match=name):
            read(TABLES / file)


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


def test_inspect_shows_the_roles_and_what_was_left_out():
    printed = shell.ontopart("inspect", TABLES / "blank-last-heading.tsv", "--json")
    found = json.loads(printed.stdout)
    assert (
        "read as a hierarchy: id=ID, parent=Parent, label=Name; 1 column unused" in printed.stderr
    )
    assert [column["role"] for column in found["columns"]] == ["id", "parent", "label", None]
    assert (found["classes"], found["relations"]) == (4, {"subclass": 3})
    assert found["examples"][0] == {"source": "Saws", "relation": "subclass", "target": "Tools"}
    assert "new in v2" in found["warnings"][0]
    assert ontopart.inspect(TABLES / "old_edges.tsv")["obsolete"] == 1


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
        ("string-api.tsv", "9606.E1<9606.E2, 9606.E1<9606.E3"),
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


@pytest.mark.parametrize(
    ("file", "warning"),
    [
        ("leading-zeros.xlsx", "differ only in their format are one: 1, first A6"),
        ("long-ids.xlsx", "over 15 digits have lost their last ones: 2, first A3"),
        ("dates-as-names.xlsx", "dates stand among names"),
        ("error-and-formula-cells.xlsx", "no saved value, are blank: 2, first C4"),
        ("sct2_Relationship_Delta_INT_20240201.txt", "a delta holds only"),
    ],
)
def test_what_may_mislead_is_warned_of(file, warning):
    assert warning in " ".join(ontopart.inspect(TABLES / file)["warnings"])
