"""What people have changed in an editable export, when its root is the source of the next."""

import os
import warnings
from collections.abc import Collection
from pathlib import Path
from urllib.parse import unquote

import numpy as np

from ontopart.errors import OntopartWarning, OutputError, SourceError
from ontopart.formats import read
from ontopart.formats.source.documents import CATALOG
from ontopart.formats.tables.saved_partitions import read_index, read_record
from ontopart.model.snapshot import Snapshot
from ontopart.model.tables import Flag
from ontopart.modules.folder import changed_files
from ontopart.options import Settings


class EditedExport:
    """An editable export as it is now, before it is read."""

    def __init__(self, root: Path) -> None:
        self.root, self.folder = root, root.parent
        self.changes = {
            name: digest
            for name, digest in changed_files(self.folder).items()
            if name in (root.name, CATALOG) or name.startswith("modules/")
        }
        """The sum of each of the ontology's files that has changed, by its path in the folder."""

    @classmethod
    def of(cls, source: object) -> "EditedExport | None":
        """Return the editable export that a source is the root of, if there is one."""
        if not isinstance(source, str | os.PathLike):
            return None
        root = Path(source).expanduser().absolute()
        is_root = root.stem == "root" and root.is_file()
        return cls(root) if is_root and read_record(root.parent).is_editable else None

    def find_new_classes(self, previous: Snapshot, settings: Settings) -> dict[str, int]:
        """Return the module that each class was written in, of those that `previous` lacks."""
        index, described, declared = read_index(self.folder), dict[str, int](), dict[str, int]()
        for file, cluster in zip(
            index["file"].to_pylist(), index["cluster"].to_pylist(), strict=True
        ):
            if file not in self.changes:
                continue
            try:
                with warnings.catch_warnings(action="ignore", category=OntopartWarning):
                    module = read(self.folder / file, settings)
            except SourceError:
                continue  # It may hold no class. Any other fault is reported when the root is read.
            is_new = module.has(Flag.DECLARED) & (previous.rows_of(module.ids) < 0)
            declared |= dict.fromkeys(module.ids.filter(is_new).to_pylist(), int(cluster))
            # Protégé also declares a class in each file that mentions it.
            subjects = module.ids.take(np.union1d(module.texts.entities, module.links.sources))
            is_new = previous.rows_of(subjects) < 0
            described |= dict.fromkeys(subjects.filter(is_new).to_pylist(), int(cluster))
        return declared | described

    def require_imported(self, imports: Collection[str]) -> None:
        """Raise if an edited module is not among the root's imports, since it was not read."""
        read_files = {f"modules/{unquote(iri.rpartition('/')[2])}" for iri in imports}
        for name in self.changes.keys() - read_files - {self.root.name, CATALOG}:
            raise OutputError(
                f"{self.folder}: {name} has changed, but {self.root.name} does not import it, "
                "so its edits would be lost. Import it again, or delete it."
            )
