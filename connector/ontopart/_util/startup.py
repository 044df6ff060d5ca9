"""Settings for a process that is ontopart's own: the shell's, or the engine's."""

import sys
from importlib.abc import MetaPathFinder


class _NoPandas(MetaPathFinder):
    def find_spec(self, fullname: str, *_: object, **__: object) -> None:
        if fullname == "pandas":
            raise ModuleNotFoundError("ontopart's commands do without pandas", name=fullname)


def do_without_pandas() -> None:
    """Keep pandas from being imported.

    Both pyarrow and the Neo4j driver load it if they find it, which takes a third of a second.
    """
    sys.meta_path.insert(0, _NoPandas())
