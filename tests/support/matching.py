"""Small ontologies to match."""

import ontopart
from support.ontologies import turtle

OTHER = "http://other.org/"


def aligned(write, source, target, **options):
    other = turtle(target).replace("http://example.org/", OTHER)
    return ontopart.match(write("s.ttl", turtle(source)), write("t.ttl", other), **options)


def names(found):
    """The local names of the ends of each mapping."""
    return {tuple(iri.rpartition("/")[2] for iri in (m.source, m.target)) for m in found}


def labelled(**labels):
    return "".join(
        f':{name} a owl:Class ; rdfs:label "{texts.split("|")[0]}" '
        + "".join(f'; oio:hasExactSynonym "{synonym}" ' for synonym in texts.split("|")[1:])
        + ". "
        for name, texts in labels.items()
    )
