"""Reading ontologies and plain graphs."""

from ontopart.formats.reading import read, read_with_originals
from ontopart.formats.source.documents import Source, default_name

__all__ = ["Source", "default_name", "read", "read_with_originals"]
