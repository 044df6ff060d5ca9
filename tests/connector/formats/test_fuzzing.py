"""Damaged files are read or refused with a message. ONTOPART_FUZZ sets how many are tried."""

import io
import os
import random
import re
import warnings
import zipfile
from functools import partial

import pytest

import ontopart
from ontopart._util.columns import strings
from ontopart.formats import read
from ontopart.formats.source.decoding import open_text
from ontopart.formats.tables.annotations import fit_annotations, read_annotations
from ontopart.formats.tables.groups import read_groups
from ontopart.formats.tables.references import read_reference
from ontopart.formats.tables.saved_partitions import read_snapshot
from ontopart.formats.tables.terms import read_terms
from ontopart.model.class_graph import ClassGraph, build_class_graph
from ontopart.options import GraphOptions, ItemOptions
from support import data
from support.ontologies import read_with
from support.syntaxes import SAMPLE, WRITERS

ROUNDS = int(os.environ.get("ONTOPART_FUZZ", 200))
PIECES = [
    *"\"'\\\n\r\t ,;:!#%{}[]<>*=-\0é\u2028²",
    *"null true [] {} -1 0 1e999 nan 1,5 99999999999999999999 \\ud800 \\u0000 http://[ &#0;".split(),
    *"[Term] [Typedef] id: is_a: idspace: import: *Vertices *Matrix *Arcslist".split(),
    "9" * 5000,
]
OBO = r"""format-version: 1.4
ontology: x
idspace: Y http://example.org/y_
[Term]
id: X:1
name: one\n ! comment
def: "a \"text\"" [X:9 "why"] {a="b"}
synonym: "uno" EXACT [] {lang="es"}
xref: Y:1
is_a: Y:2 {gci_relation="r", gci_filler="X:3"}
relationship: r X:2 {cardinality="2"}
intersection_of: r X:3
union_of: X:4
disjoint_from: X:5
property_value: r "1" xsd:int
is_obsolete: false
[Typedef]
id: r
xref: BFO:0000050
domain: X:1
"""


def graph(path):
    build_class_graph(read(path), GraphOptions())


def chosen(columns, path):
    read_with(path, columns=columns)


def known(names):
    return {"X:001", "X:002", "a"}.intersection(names)


def terms(path):
    read_terms(open_text(path, None), None, known)


def annotations(path):
    if fit := fit_annotations(open_text(path, None), ItemOptions(), known):
        read_annotations(fit)


def groups(path):
    read_groups(path, ClassGraph(strings("abc"), strings("ABC"), None, 0, None))


CASES = {
    **{name: (graph, WRITERS[name](SAMPLE)) for name in ("obo_graphs", "json-ld", "xml", "owl_xml", "functional", "manchester")},
    "obo": (graph, OBO),
    "edges": (graph, '# note\nsource,target,weight\n"a,1",b,0.5\nb,c,2\nc,d,1\n'),
    "abc": (graph, "a\tb\t1,5\nb\tc\t2\nd\n"),
    "pajek": (graph, '*Vertices 3\n1 "a b" 0.1\n2 b\n*Arcs\n1 2 0.5\n*Matrix\n0 1 0\n1 0 1\n0 0 0\n'),
    "pajek lists": (graph, "*Vertices 3\n*Edgeslist\n1 2 3\n"),
    "matrix": (graph, "%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 0.5\n2 3 1\n"),
    **{name: (graph, (data.CASES / name).read_text()) for name in ("plain.gml", "plain.graphml", "numbered.sif", "robot-template.csv", "id-label-parent.csv", "kgx_edges.tsv", "rf2-relationships.txt", "biogrid.tab3.txt", "two-mode-matrix.net", "networkx-default.edgelist", "blast-evalues.tsv", "onlysome.omn", "has-key.omn", "super-class-of.omn", "rule-with-facet.omn", "broader-transitive.ttl", "broader-subproperty.ttl")},
    "levels": (graph, "id,level1,level2,name\n1,a,b,c\n2,,d,\n3,e,,f\n"),
    **{name: (graph, (data.CASES / "tables" / name).read_text()) for name in ("paths-ids.txt", "code-list.csv", "level-pairs.csv", "outline.txt", "child-parent-names.csv", "narrower.csv")},
    "codes and blanks": (graph, "A   Hand tools\n01  Saws, all\n011 Hacksaws\n02-05 Drills\n031 Augers\n"),
    "stairs": (graph, "1,Tools,,\n32,Tools,Saws,\n2,Tools,Saws,Hacksaws\n3,Tools,Drills,\n"),
    "pairs": (graph, "1,Tools,11,Saws\n1,Tools,12,Drills\n2,Paints,21,Primers\n"),
    "chosen codes": (partial(chosen, "code=1,label=2"), "1,Tools\n11,Saws\n"),
    "chosen parents": (partial(chosen, "id=1,parent=2,definition=3"), "1,,Tools\n2,1,Saws\n"),
    "chosen paths": (partial(chosen, "path=b,id=a"), "a,b\n1,x > y\n"),
    "chosen edges": (partial(chosen, "source=3,target=1"), "a,b,c\nb,c,d\n"),
    "terms": (terms, 'Title\n#id\tname\tp\nX:001\t"a"\t0.1\nX:002\tb\t0.2\n'),
    "annotations": (annotations, "gene,name,term,qualifier\ng,G,X:001,\nh,H,X:001|X:002,NOT\n"),
    "saved": (lambda path: read_snapshot(str(path)), "id\tlabel\tcluster\tattractor\na\tA\t0\ttrue\nb\tB\t0\tfalse\n"),
    "unheaded groups": (groups, "x,y,z\n1,a,A\n1,b,B\n2,c,C\n"),
    "groups": (groups, "id,cluster\na,1\nb,1\nC,2\n"),
    "sssom": (read_reference, "#curie_map:\n#  x: http://x/\nsubject_id\tpredicate_id\tobject_id\nx:a\tskos:exactMatch\tx:b\n"),
    "alignment": (read_reference, '<RDF xmlns="a"><Cell><entity1 resource="x:a"/><entity2 resource="x:b"/><relation>=</relation></Cell></RDF>'),
}  # fmt: skip


def damaged(text, rng):
    # Whole strings as tokens let a JSON value change its type.
    tokens = re.findall(rng.choice([r'"[^"\n]*"|\w+|\W', r"\w+|\W", r".*\n?"]), text)
    for _ in range(rng.choice([1, 1, 2, 4])):
        at = rng.randrange(len(tokens) + 1)
        tokens[at : at + rng.choice([0, 1, 1, 3])] = rng.choice(
            [[], [rng.choice(PIECES)], [rng.choice(PIECES)], rng.sample(tokens or [""], 1)]
        )
    return "".join(tokens)


def assert_read_or_refused(reader, path):
    with warnings.catch_warnings(action="ignore", category=ontopart.OntopartWarning):
        try:
            reader(path)
        except (ontopart.SourceError, ontopart.OptionError) as error:
            assert str(error)  # noqa: PT017


@pytest.mark.parametrize("name", CASES)
def test_a_damaged_file_never_crashes_its_reader(write, name):
    (reader, text), rng = CASES[name], random.Random(0)
    with warnings.catch_warnings(action="ignore", category=ontopart.OntopartWarning):
        reader(write("file", text))
    for _ in range(ROUNDS):
        assert_read_or_refused(reader, write("file", damaged(text, rng)))


def test_a_second_network_in_a_pajek_file_is_refused(write):
    with pytest.raises(ontopart.SourceError, match=r"line 4.*second \*Vertices"):
        read(write("file", "*Vertices 2\n*Edges\n1 2\n*Vertices 0\n"))


def test_a_damaged_workbook_never_crashes_its_reader(write):
    archive, rng = zipfile.ZipFile(data.CASES / "id-label-parent.xlsx"), random.Random(0)
    for _ in range(ROUNDS):
        member = rng.choice([name for name in archive.namelist() if name.startswith("xl/")])
        with zipfile.ZipFile(stream := io.BytesIO(), "w") as copy:
            for name in archive.namelist():
                text = archive.read(name).decode()
                copy.writestr(name, damaged(text, rng) if name == member else text)
        assert_read_or_refused(graph, write("file", stream.getvalue()))
