"""Writing clusters out as ontologies."""

from ontopart.modules.folder import check_folder
from ontopart.modules.writer import write

__all__ = ["check_folder", "write"]
