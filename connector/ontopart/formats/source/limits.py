"""Bounds on what a file may ask of its reader, each far above any published ontology."""

DECOMPRESSED_BYTES = 8 << 30
# Ontologies shrink to about a twentieth. Past the free bytes, a higher ratio is refused.
COMPRESSION_RATIO = 200
FREE_DECOMPRESSED_BYTES = 64 << 20
# What XML entities may add to a document: the free bytes, plus this many times its own size.
ENTITY_GROWTH = 20
FREE_ENTITY_BYTES = 8 << 20
# Some parsers recurse in native code, where running out of stack ends the process.
NESTING = 200
# Members of one disjointness axiom. It is stored pair by pair.
DISJOINT_MEMBERS = 500
# Pairs of classes that one general class axiom may link.
AXIOM_PAIRS = 250_000
IMPORTED_DOCUMENTS = 2000
SHEET_CELLS = 100_000_000
