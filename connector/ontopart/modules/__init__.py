"""Writing clusters out as ontologies."""

from ontopart.modules.folder import check_folder
from ontopart.modules.writing import write

__all__ = ["check_folder", "write"]
