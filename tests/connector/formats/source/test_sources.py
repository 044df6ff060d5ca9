"""However a file was saved, packed or sent, it gives the clean file's result."""

import bz2
import gzip
import io
import lzma
import zipfile

import pytest

import ontopart
from ontopart.formats import default_name, read
from support.ontologies import EX, ORCHESTRA, content, family, nodes, rdf_xml, read_with, turtle
from support.syntaxes import SAMPLE, WRITERS

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning:rdflib")


def zipped(files):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return packed.getvalue()


SAVERS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "blank lines": lambda text: ("\n\n" + text.replace("\n", "\n\n")).encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode()),
    "zip": lambda text: zipped({"README": "Hello", "__MACOSX/._o.owl": "", "x/o.owl": text}),
}


@pytest.mark.parametrize("syntax", WRITERS)
def test_every_way_of_saving_gives_the_same_ontology(write, syntax):
    text = WRITERS[syntax](SAMPLE)
    clean = content(read(write("clean.owl", text)))
    for name, save in SAVERS.items():
        assert content(read(write("saved.owl", save(text)))) == clean, name


def test_a_legacy_code_page_is_read_if_declared_or_given(write):
    body = f'<owl:Class rdf:about="{EX}A" rdfs:label="Größe"/>'
    declared = rdf_xml(body, '<?xml version="1.0" encoding="ISO-8859-1"?>').encode("latin-1")
    assert read(write("o.owl", declared)).label_of(EX + "A") == "Größe"
    path = write("graph.csv", "a,b\nb,Größe\n".encode("cp1252"))
    with pytest.warns(ontopart.OntopartWarning, match=r"line 2: the byte 0xF6 .* Windows-1252"):
        assert nodes(read(path)) == ["Größe", "a", "b"]
    assert nodes(read_with(path, encoding="cp1252")) == ["Größe", "a", "b"]
    with pytest.raises(ontopart.OptionError, match="must name a text encoding"):
        read_with(path, encoding="zip")


def test_a_url_is_read_and_its_key_is_not_kept(web, write):
    write("site/orchestra.owl.gz", gzip.compress(ORCHESTRA.read_bytes()))
    url = f"{web.url}/orchestra.owl.gz?apikey=secret"
    found = read(url)
    assert content(found) == content(read(ORCHESTRA))
    assert (found.source, default_name(url)) == (f"{web.url}/orchestra.owl.gz", "orchestra")
    with pytest.raises(ontopart.SourceError, match=r"/absent\.owl: cannot download it: .* 404"):
        read(f"{web.url}/absent.owl?apikey=secret")


@pytest.mark.parametrize("packer", ["gzip", "bzip2", "xz", "zip"])
def test_an_archive_cut_short_is_refused(write, packer):
    with pytest.raises(ontopart.SourceError, match="damaged or cut short"):
        read(write("o.owl", SAVERS[packer](ORCHESTRA.read_text())[:-30]))


def test_an_archive_of_several_ontologies_is_read_only_if_one_stands_out(write):
    files = {
        "all/main.ttl": turtle(f"<{EX}main> owl:imports <{EX}parts> . " + family("B", "A")),
        "all/parts.ttl": turtle(family("C", "B")),
    }
    assert nodes(read(write("main.zip", zipped(files)))) == ["A", "B", "C"]
    with pytest.raises(ontopart.SourceError, match=r"It holds all/main\.ttl, all/parts\.ttl"):
        read(write("other.zip", zipped(files)))


@pytest.mark.parametrize("packer", ["gzip", "zip"])
def test_an_archive_that_unpacks_beyond_reason_is_refused(write, packer):
    with pytest.raises(ontopart.SourceError, match="unpacks to more than 64 MiB"):
        read(write("bomb.owl", SAVERS[packer](" " * (70 << 20))))


def test_an_external_entity_is_never_read(write, web):
    body = f'<owl:Class rdf:about="{EX}A"><rdfs:label>&e;</rdfs:label></owl:Class>'
    for place in (write("secret.txt", "secret").as_uri(), f"{web.url}/e"):
        prolog = f'<!DOCTYPE rdf:RDF [<!ENTITY e SYSTEM "{place}">]>'
        with pytest.raises(ontopart.SourceError, match="line 1: the entity e stands for another"):
            read(write("o.owl", rdf_xml(body, prolog)))
    with pytest.raises(ontopart.SourceError, match="undefined entity"):
        read(write("o.owl", rdf_xml(body, f'<!DOCTYPE rdf:RDF SYSTEM "{web.url}/o.dtd">')))
    assert web.requests == []


@pytest.mark.parametrize(
    ("entities", "uses", "message"),
    [
        ("".join(f'<!ENTITY e{n} "{f"&e{n + 1};" * 10}">' for n in range(12)) + '<!ENTITY e12 "ha">', 1, "expand to more"),
        (f'<!ENTITY e0 "{"x" * 50_000}">', 50_000, "expand to more"),
        ('<!ENTITY e0 "&e1;"><!ENTITY e1 "&e0;">', 1, "defined through itself"),
    ],
    ids=["nested", "repeated", "circular"],
)  # fmt: skip
def test_entities_that_expand_beyond_reason_are_refused(write, entities, uses, message):
    body = f'<owl:Class rdf:about="{EX}A" rdfs:label="{"&e0;" * uses}"/>'
    with pytest.raises(ontopart.SourceError, match=message):
        read(write("o.owl", rdf_xml(body, f"<!DOCTYPE rdf:RDF [{entities}]>")))


@pytest.mark.parametrize(
    ("before", "opening", "middle", "closing", "after"),
    [
        ("Ontology(SubClassOf(<a:A> ", "ObjectComplementOf(", "<a:B>", ")", "))"),
        ("Ontology: <a:o>\nClass: <a:A> SubClassOf: ", "(", "<a:B>", ")", ""),
        ("Ontology: <a:o>\nClass: <a:A> SubClassOf: ", "<a:p> some ", "<a:B>", "", ""),
        ("", '{"a:p": ', "1", "}", ""),
        (
            '<Ontology xmlns="http://www.w3.org/2002/07/owl#"><SubClassOf><Class IRI="a:A"/>',
            *("<ObjectComplementOf>", '<Class IRI="a:B"/>', "</ObjectComplementOf>"),
            "</SubClassOf></Ontology>",
        ),
    ],
    ids=["functional", "manchester", "manchester without brackets", "json", "owl/xml"],
)
def test_nesting_that_would_crash_a_parser_is_refused(
    write, before, opening, middle, closing, after
):
    with pytest.raises(ontopart.SourceError, match=r"line \d: it is nested more than 200 levels"):
        read(write("o.owl", before + opening * 50_000 + middle + closing * 50_000 + after))
