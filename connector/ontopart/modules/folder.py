"""A folder that appears whole or not at all, and replaces only what an export wrote."""

import hashlib
import json
import secrets
import shutil
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from itertools import chain
from pathlib import Path

from ontopart.errors import OutputError

MANIFEST = ".ontopart-export.json"
_LITTER = (".DS_Store", "Thumbs.db", "desktop.ini")
# These stay where they are, so that an export can be a repository.
_OF_GIT = ".git*"


def check_folder(folder: Path) -> None:
    """Raise unless a folder is new, empty, or an export that nobody has changed."""
    try:
        if not folder.exists():
            if not folder.resolve().parent.is_dir():
                raise OutputError(f"{folder}: there is no folder {folder.parent}.")
            return
        if not folder.is_dir():
            raise OutputError(f"{folder}: this is a file, and an export is a folder.")
        written = _manifest(folder)
        for path in _files(folder):
            name = path.relative_to(folder).as_posix()
            if name not in written or path.is_symlink() or written[name] != _digest(path):
                fault = "has changed since the last export" if name in written else "is not ours"
                raise OutputError(f"{folder}: {name} {fault}. Export to a new or empty folder.")
    except OSError as error:
        raise OutputError(f"{folder}: cannot read it: {error.strerror}.") from None


@contextmanager
def replacing_folder(folder: Path) -> Iterator[Path]:
    """Yield a draft folder, which takes the place of `folder` only if the block ends well."""
    target = folder.resolve()
    draft = target.parent / f".{secrets.token_hex(6)}.part"
    old = draft.with_suffix(".old")
    try:
        draft.mkdir()
        yield draft
        sums = {path.relative_to(draft).as_posix(): _digest(path) for path in _files(draft)}
        (draft / MANIFEST).write_text(json.dumps(sums, indent=0, sort_keys=True), "utf-8")
        check_folder(folder)
        if Path.cwd() == target:
            _swap_contents(target, draft, old)
            return
        if target.exists():
            target.rename(old)
        draft.rename(target)
    except OSError as error:
        raise OutputError(f"{folder}: cannot write it: {error.strerror}.") from None
    finally:
        if old.exists() and not target.exists():
            old.rename(target)
        shutil.rmtree(draft, ignore_errors=True)
        for kept in old.glob(_OF_GIT):
            kept.rename(target / kept.name)
        shutil.rmtree(old, ignore_errors=True)


def _swap_contents(target: Path, draft: Path, old: Path) -> None:
    """Replace a folder's files and not the folder, in which the user's shell is standing."""
    old.mkdir()
    moves = [(path, old / path.name) for path in target.iterdir()]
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
