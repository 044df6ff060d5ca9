"""Writing clusters out as ontologies."""

from ontopart.modules.edits import EditedExport
from ontopart.modules.folder import check_folder
from ontopart.modules.names import ModuleNames
from ontopart.modules.writer import ModuleWriter, write_export

__all__ = ["EditedExport", "ModuleNames", "ModuleWriter", "check_folder", "write_export"]
