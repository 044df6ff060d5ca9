"""owl:imports, and JSON-LD's contexts."""

import json

import pytest

import ontopart
from ontopart.formats import read
from support.ontologies import EX, edges, family, nodes, read_with, turtle


def ontology(name, body, *imports):
    header = f"<{EX}{name}> a owl:Ontology . "
    return turtle(header + "".join(f"<{EX}{name}> owl:imports <{i}> . " for i in imports) + body)


def catalog(entry):
    return f'<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"><group>{entry}</group></catalog>'


PARENTS = ontology("parents", family("C", "B"))


@pytest.mark.parametrize(
    ("imported", "files"),
    [
        ("b.ttl", {"b.ttl": PARENTS}),
        ("far%20away/b.ttl", {"far away/b.ttl": PARENTS}),
        (EX + "b.ttl", {"b.ttl": PARENTS}),
        (EX + "parents", {"parents.ttl": PARENTS}),
        (EX + "parents.owl", {"imports/parents.ttl": PARENTS}),
        (EX + "parents#", {"named otherwise.ttl": PARENTS, "broken.ttl": f"<{EX}parents> <"}),
        (EX + "x", {"sub/b.ttl": PARENTS, "catalog-v001.xml": catalog(f'<uri name="{EX}x" uri="sub/b.ttl"/>')}),
        (EX + "v2/b.ttl", {"sub/b.ttl": PARENTS, "catalog-v001.xml": catalog(f'<rewriteURI uriStartString="{EX}v2/" rewritePrefix="sub/"/>')}),
    ],
)  # fmt: skip
def test_an_import_is_found_beside_the_file_or_through_the_catalog(write, imported, files):
    for name, text in files.items():
        write(name, text)
    assert edges(read(write("a.ttl", ontology("a", family("B", "A"), imported)))) == {"A B", "B C"}


def test_a_missing_import_is_a_warning_and_a_namesake_is_not_taken_for_it(write):
    write("core.ttl", ontology("my/own", family("C", "B")))
    with pytest.warns(
        ontopart.OntopartWarning, match=f"imports {EX}their/core, which was not found"
    ):
        found = read(write("a.ttl", ontology("a", family("B", "A"), EX + "their/core")))
    assert nodes(found) == ["A", "B"]


def test_import_cycles_end_and_syntaxes_mix(write):
    write("b.obo", f"ontology: b\nimport: {EX}c\nidspace: e {EX}\n[Term]\nid: e:B\nis_a: e:C\n")
    write("c.ttl", ontology("c", family("D", "C"), EX + "a", EX + "b.obo", EX + "c"))
    found = read(write("a.ttl", ontology("a", family("B", "A"), EX + "b.obo")))
    assert edges(found) == {"A B", "B C", "C D"}


def test_a_broken_import_is_an_error_in_that_file(write):
    write("b.ttl", PARENTS + "\n:B :C")
    with pytest.raises(ontopart.SourceError, match=r"b\.ttl, line 2"):
        read(write("a.ttl", ontology("a", family("B", "A"), "b.ttl")))


def test_the_network_is_used_for_imports_only_if_asked(write, web):
    write("site/b.ttl", PARENTS)
    path = write("a.ttl", ontology("a", family("B", "A"), f"{web.url}/b.ttl"))
    with pytest.warns(ontopart.OntopartWarning, match="--fetch"):
        assert nodes(read(path)) == ["A", "B"]
    assert web.requests == []
    assert nodes(read_with(path, fetch=True)) == ["A", "B", "C"]


def test_a_downloaded_ontology_cannot_import_a_local_file(write, web):
    write("site/a.ttl", ontology("a", family("B", "A"), write("b.ttl", PARENTS).as_uri()))
    with pytest.warns(ontopart.OntopartWarning, match="not found"):
        assert nodes(read_with(f"{web.url}/a.ttl", fetch=True)) == ["A", "B"]


def test_a_remote_context_is_used_if_at_hand_or_asked_for(write, web):
    terms = {"is": {"@id": "http://www.w3.org/2000/01/rdf-schema#subClassOf", "@type": "@id"}}
    write("site/context.jsonld", json.dumps({"@context": ["inner.jsonld", {"e": EX}]}))
    write("site/inner.jsonld", json.dumps({"@context": terms}))
    document = {"@context": f"{web.url}/context.jsonld", "@id": "e:A", "is": "e:B"}
    path = write("a.jsonld", json.dumps(document, indent=1))
    with pytest.raises(ontopart.SourceError, match=r"line 2: the JSON-LD context .* --fetch"):
        read(path)
    assert edges(read(write("site/a.jsonld", path.read_text()))) == {"A B"}
    assert web.requests == []
    assert edges(read_with(path, fetch=True)) == {"A B"}
