"""Reading ontologies and plain graphs."""

from ontopart.formats.documents import Source, default_name
from ontopart.formats.reading import read, read_with_originals

__all__ = ["Source", "default_name", "read", "read_with_originals"]
