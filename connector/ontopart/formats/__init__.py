"""Reading ontologies and plain graphs."""

from ontopart.formats.documents import Source, default_name
from ontopart.formats.reading import read

__all__ = ["Source", "default_name", "read"]
