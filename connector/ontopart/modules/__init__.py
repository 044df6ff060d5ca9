"""Writing clusters out as ontologies."""

from ontopart.modules.folder import check_folder
from ontopart.modules.names import Names
from ontopart.modules.writer import write

__all__ = ["Names", "check_folder", "write"]
