"""A folder that appears whole or not at all, and replaces only what an export wrote."""

import ctypes
import hashlib
import json
import os
import secrets
import shutil
import sys
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from itertools import chain
from pathlib import Path

from ontopart.errors import OutputError

MANIFEST = ".ontopart-export.json"
_LITTER = (".DS_Store", "Thumbs.db", "desktop.ini")
# These stay where they are, so that an export can be a repository.
_OF_GIT = ".git*"
# Linux's AT_FDCWD, and the flag that makes a rename swap its paths there and on macOS.
_FROM_CWD, _SWAP = -100, 2


def changed_files(folder: Path) -> dict[str, str]:
    """Return the sum of each file that an export wrote and somebody has changed, by its path."""
    written = _manifest(folder)
    paths = {name: folder / name for name in written}
    sums = {name: _digest(path) for name, path in paths.items() if path.is_file()}
    return dict(sums.items() - written.items())


def check_folder(folder: Path, changes: Mapping[str, str] | None = None) -> None:
    """Raise unless a folder is new, empty, or an export with no `changes` but those sums."""
    try:
        if not folder.exists():
            if not folder.resolve().parent.is_dir():
                raise OutputError(f"{folder}: there is no folder {folder.parent}.")
            return
        if not folder.is_dir():
            raise OutputError(f"{folder}: this is a file, and an export is a folder.")
        written = _manifest(folder) | dict(changes or {})
        for path in _files(folder):
            name = path.relative_to(folder).as_posix()
            if name not in written or path.is_symlink() or written[name] != _digest(path):
                fault = "has changed since the last export" if name in written else "is not ours"
                raise OutputError(f"{folder}: {name} {fault}. Export to a new or empty folder.")
    except OSError as error:
        raise OutputError(f"{folder}: cannot read it: {error.strerror}.") from None


@contextmanager
def replacing_folder(folder: Path, changes: Mapping[str, str] | None = None) -> Iterator[Path]:
    """Yield a draft folder, which takes the place of `folder` only if the block ends well."""
    target = folder.resolve()
    draft = target.parent / f".{secrets.token_hex(6)}.part"
    old, stand_in = draft.with_suffix(".old"), draft.with_suffix(".copy")
    try:
        draft.mkdir()
        yield draft
        sums = {path.relative_to(draft).as_posix(): _digest(path) for path in _files(draft)}
        (draft / MANIFEST).write_text(json.dumps(sums, indent=0, sort_keys=True), "utf-8")
        check_folder(folder, changes)
        if not target.exists():
            draft.rename(target)
        elif _stand_in_for(target, draft, stand_in):
            # The folder itself is refilled and put back, since a shell may be standing in it.
            _swap_contents(stand_in, draft, old)
            _exchange(stand_in, target)
        else:
            _swap_contents(target, draft, old)
    except OSError as error:
        raise OutputError(f"{folder}: cannot write it: {error.strerror}.") from None
    finally:
        for scrap in (draft, stand_in, old):
            shutil.rmtree(scrap, ignore_errors=True)


def _stand_in_for(target: Path, draft: Path, stand_in: Path) -> bool:
    """Swap a folder for a linked copy of its draft in one step, and tell whether that worked.

    Wherever the process is then killed, the target's path holds one whole export.
    """
    with suppress(OSError):
        shutil.copytree(draft, stand_in, copy_function=os.link)
        for kept in target.glob(_OF_GIT):
            if kept.is_dir() and not kept.is_symlink():
                shutil.copytree(kept, stand_in / kept.name, symlinks=True, copy_function=os.link)
            else:
                os.link(kept, stand_in / kept.name, follow_symlinks=False)
        return _exchange(stand_in, target)
    return False


def _exchange(one: Path, other: Path) -> bool:
    """Swap two paths in one step, and tell whether the system could."""
    if sys.platform == "win32":
        return False
    system, first, second = ctypes.CDLL(None), os.fsencode(one), os.fsencode(other)
    if hasattr(system, "renameat2"):
        return bool(system.renameat2(_FROM_CWD, first, _FROM_CWD, second, _SWAP) == 0)
    return hasattr(system, "renamex_np") and bool(system.renamex_np(first, second, _SWAP) == 0)


def _swap_contents(target: Path, draft: Path, old: Path) -> None:
    """Replace a folder's files with the draft's, and move them to `old`."""
    old.mkdir()
    moves = [(path, old / path.name) for path in target.iterdir() if not path.match(_OF_GIT)]
    moves += ((path, target / path.name) for path in draft.iterdir())
    with ExitStack() as undoing:
        for source, place in moves:
            source.rename(place)
            undoing.callback(place.rename, source)
        undoing.pop_all()


def _files(folder: Path) -> Iterator[Path]:
    tops = [path for path in folder.iterdir() if not path.match(_OF_GIT)]
    for path in chain(tops, *(top.rglob("*") for top in tops if not top.is_symlink())):
        if (path.is_symlink() or not path.is_dir()) and path.name not in (MANIFEST, *_LITTER):
            yield path


def _manifest(folder: Path) -> dict[str, str]:
    try:
        return dict(json.loads((folder / MANIFEST).read_bytes()))
    except (FileNotFoundError, ValueError, TypeError):
        return {}


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
