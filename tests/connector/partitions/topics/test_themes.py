import json
from itertools import islice

import pytest
from benchmarks.topic_scores import Judge, agreement_with_six_processes

import ontopart
from ontopart.model.vocabulary import OBO
from support import shell
from support.data import public
from support.ontologies import EX, family, tree, turtle


def term(number, name, *lines):
    return "\n".join(["[Term]", f"id: T:{number:04}", f"name: {name}", *lines, "\n"])


ONTOLOGY = "".join(
    [
        term(1, "process"),
        *(term(n, name, "is_a: T:0001") for n, name in ((2, "death"), (3, "repair"), (4, "growth"))),
        *(term(100 * p + n, f"step {p}.{n}", f"is_a: T:{p:04}") for p in (2, 3, 4) for n in range(9)),
        term(5, "apoptosis, intrinsic", "is_a: T:0002", "alt_id: T:0050", 'synonym: "cell suicide" EXACT []'),
        term(6, "necrosis", "is_a: T:0002", 'synonym: "cell death" BROAD []'),
        term(7, "lysis", "is_a: T:0002", 'synonym: "cell death" BROAD []'),
        term(8, "obsolete decay", "is_obsolete: true", "replaced_by: T:0009"),
        term(9, "obsolete rot", "is_obsolete: true", "replaced_by: T:0006"),
        term(10, "obsolete mending", "is_obsolete: true", "consider: T:0003"),
    ]
)  # fmt: skip
LISTED = ["T:0005", "T:0006", "T:0007", "T:0201", "T:0301", "T:0302", "T:0303"]
THEMES = [("death", 4), ("repair", 3)]


@pytest.fixture
def source(write):
    return write("t.obo", ONTOLOGY)


def shown(themes):
    return [(theme.label, theme.size) for theme in themes]


def test_terms_from_six_processes_come_back_as_those_six():
    path = public("large/go.obo.gz")
    for terms in islice(Judge(path).term_lists(seed=1), 4):
        assert agreement_with_six_processes(ontopart.topics(path, terms=terms), terms) >= 0.85


def test_a_theme_is_named_by_the_lowest_class_that_covers_it():
    terms = ["apoptotic process", "GO:0097190", "GO:0097193", "DNA repair", "GO:0006302"]
    themes = ontopart.topics(public("large/go.obo.gz"), terms=terms)
    assert shown(themes) == [("apoptotic process", 3), ("DNA repair", 2)]
    assert [(t.parent, t.head) for t in themes] == [
        (None, OBO + "GO_0006915"),
        (None, OBO + "GO_0006281"),
    ]


def test_a_long_list_that_is_spread_evenly_gets_few_themes_with_subthemes(write):
    terms = [f"{EX}c{n}" for n in range(0, 6000, 5)]
    themes = ontopart.topics(write("o.nt", tree(6000)), terms=terms)
    assert 4 <= len(themes.top) <= 20 < len(themes)
    assert sorted(id_ for theme in themes.top for id_ in themes.members(theme)) == sorted(terms)
    for theme in themes:
        for id_ in themes.members(theme) if theme.head else ():
            number, head = (int(own.removeprefix(f"{EX}c")) for own in (id_, theme.head))
            while number > head:
                number = (number - 1) // 4
            assert number == head


@pytest.mark.parametrize(
    "name",
    [OBO + "T_0005", "T_0005", "t:0005", "T:0050", "Apoptosis, Intrinsic", "cell_suicide", "T:0005~apoptosis", "apoptosis (T:0005)"],
)  # fmt: skip
def test_a_term_may_be_named_in_any_usual_way(source, name):
    assert ontopart.topics(source, terms=[name]).members(0) == [OBO + "T_0005"]


@pytest.mark.parametrize(
    ("name", "message", "size"),
    [
        ("T:9999", "unknown, and left out: T:9999", 1),
        ("cell death", 'ambiguous, and left out: cell death .T:0006 "necrosis" or T:0007', 1),
        ("T:0008", 'obsolete, and replaced: T:0008 .by T:0006 "necrosis"', 2),
        ("T:0010", 'obsolete, and left out: T:0010 .consider T:0003 "repair"', 1),
        ("T:0301", "outside the classes that were chosen", 1),
    ],
)
def test_what_becomes_of_a_doubtful_term_is_said(source, name, message, size):
    with pytest.warns(ontopart.OntopartWarning, match=message):
        themes = ontopart.topics(source, terms=["T:0005", name], root="death")
    assert sum(theme.size for theme in themes.top) == size


def test_owl_has_alternative_ids_and_replacements_too(write):
    body = (
        family("A", "bc")
        + f":b oio:hasAlternativeId 'X:1' . :old a owl:Class ; owl:deprecated true ; <{OBO}IAO_0100001> :c ."
    )
    with pytest.warns(ontopart.OntopartWarning, match="replaced"):
        themes = ontopart.topics(write("o.ttl", turtle(body)), terms=["X:1", "old"])
    assert themes.columns["id"].tolist() == [EX + "b", EX + "c"]


def test_a_stored_ontology_gives_the_same_themes(db, source):
    db.run(source)
    assert shown(db.themes("t", ["T:0050", *LISTED[1:]])) == THEMES


def rows(template, mark="\n"):
    return mark.join(template.format(id=id_, n=n) for n, id_ in enumerate(LISTED)) + mark


@pytest.mark.parametrize(
    ("text", "carried"),
    [
        (rows("{id}"), []),
        ("term\n" + rows("{id}") + "\n# the end\nT:0005\n", []),
        (rows("{id}", " "), []),
        (rows("{id}", ", "), []),
        (rows('"{id}"', "\r\n").encode("utf-16"), []),
        ("apoptosis, intrinsic\nnecrosis\nlysis\nstep 2.1\nstep 3.1\nstep 3.2\nstep 3.3", []),
        (rows("{id}\t0.0{n}"), ["column 2"]),
        (rows("{id} 0.0{n}"), ["column 2"]),
        ("ID\tp\n" + rows("{id}\t0.0{n}"), ["p"]),
        ("ID\tnegative_log10_p\t2024\n" + rows("{id}\t{n}\t1"), ["negative_log10_p", "2024"]),
        ("ID\tGenes\n" + rows("a name ({id})\tA;B"), ["Genes"]),
        ("#term ID\tp\n" + rows("{id}\t0.0{n}"), ["p"]),
        ("p;label;GO\n" + rows('0,0{n};"a;b";{id}'), ["p", "input_label"]),
        ("ID\tp\n" + rows("{n}\t{id}\t0.0{n}"), ["column 1", "p"]),
        ('\ufeff"ID","p","p",\n' + rows('"{id}",1,2,'), ["p", "p 3"]),
        ("ID\tnote\n" + rows("{id}\t\"5' end"), ["note"]),
    ],
)
def test_a_list_or_table_is_read_as_people_save_it(source, write, text, carried):
    themes = ontopart.topics(source, terms=write("hits.txt", text))
    assert shown(themes) == THEMES
    *first, given, topic_label, top_label = themes.columns
    assert [*first, topic_label, top_label] == [
        "id",
        "label",
        "cluster",
        "topic",
        *carried,
        "topic_label",
        "top_label",
    ]
    assert given in ("term", "term ID", "ID", "GO")
    assert len(themes.columns["id"]) == len(LISTED)


def test_the_shell_carries_other_columns_as_text_and_names_what_is_unknown(source, write, tmp_path):
    hits = write(
        "hits.tsv", "=p\tID\tparent\n" + rows("-{n}e-9\t{id}\tT:0004") + "1\tT:77\tT:0004\n"
    )
    result = shell.ontopart(
        "topics", source, "--terms", hits, "--column", "ID", "-o", tmp_path / "o.tsv", "--json"
    )
    assert "T:77" in result.stderr
    assert [(t["label"], t["size"]) for t in json.loads(result.stdout)["topics"]] == THEMES
    header, first, *_ = (line.split("\t") for line in (tmp_path / "o.tsv").read_text().splitlines())
    assert header == [
        "id",
        "label",
        "cluster",
        "topic",
        "'=p",
        "parent",
        "ID",
        "topic_label",
        "top_label",
    ]
    assert first[:2] + first[3:] == [
        OBO + "T_0005",
        "apoptosis, intrinsic",
        "0",
        "-0e-9",
        "T:0004",
        "T:0005",
        "death",
        "death",
    ]
    printed = shell.ontopart("topics", source, "--terms", "-", stdin=rows("{id}")).stdout
    assert printed.splitlines()[:2] == ["4  death", "     - apoptosis, intrinsic"]


def test_a_list_that_gives_nothing_is_an_error(source, write):
    for text, words in (("", "empty"), ("BRCA1\nTP53\n", "BRCA1")):
        shell.assert_fails(
            shell.ontopart("topics", source, "--terms", write("l.txt", text)),
            1,
            "names no class",
            words,
        )
    plain = write("g.tsv", "a\tb\nb\tc\n")
    shell.assert_fails(
        shell.ontopart("topics", plain, "--terms", write("l.txt", "a")), 2, "hierarchy"
    )


REGULATION = "".join(
    [
        term(20, "regulation", "is_a: T:0001"),
        *(term(500 + n, f"regulation {n}", "is_a: T:0020") for n in range(30)),
        *(term(20 + n, f"regulation of {name}", "is_a: T:0020", f"relationship: regulates T:000{n}") for n, name in ((2, "death"), (3, "repair"))),
    ]
)  # fmt: skip


@pytest.mark.parametrize(
    "scores",
    [["0.02", "0,03", "0.04", "< 1e-30", "0.5", "1"], ["5", "4", "3", "Inf", "-1", "-2"]],
    ids=["p-values", "higher is better"],
)
def test_a_scored_theme_has_its_regulation_and_is_named_after_its_best_term(write, scores):
    ids = ["T:0201", "T:0002", "T:0022", "T:0023", "T:0003", "T:0301"]
    table = "ID\tp.adjust\n" + "".join(f"{id_}\t{p}\n" for id_, p in zip(ids, scores, strict=True))
    themes = ontopart.topics(
        write("r.obo", ONTOLOGY + REGULATION), terms=write("t.tsv", table), score="P adjust"
    )
    assert shown(themes) == [("regulation of repair", 3), ("step 2.1", 3)]
    assert [theme["representative"] for theme in themes.summary()["topics"]] == [
        OBO + "T_0023",
        OBO + "T_0201",
    ]
    saved = themes.to_pandas()
    assert (list(saved["ID"]), list(saved["p.adjust"])) == (ids, scores)
    assert list(saved["topic_label"]) == ["step 2.1"] * 3 + ["regulation of repair"] * 3


def test_a_score_that_is_no_number_is_named(source, write):
    path = write("t.tsv", "ID\tp\tratio\nT:0005\tNA\t1/2\nT:0006\t0.1\t1/3\n")
    with pytest.warns(ontopart.OntopartWarning, match="count as the worst: 1"):
        assert ontopart.topics(source, terms=path, score="p")[0].label == "necrosis"
    with pytest.raises(ontopart.SourceError, match="'1/2', no number"):
        ontopart.topics(source, terms=path, score="ratio")
    with pytest.raises(ontopart.OptionError, match="one of p, ratio"):
        ontopart.topics(source, terms=path, score="q")
