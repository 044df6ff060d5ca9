"""Writing a file whole or not at all."""

import io
import os
import secrets
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO, TextIO

from ontopart.errors import OutputError

PARTITION_SUFFIXES = (".tsv", ".csv", ".json", ".parquet", ".graphml", ".clu", ".mcl")
TOPIC_SUFFIXES = (".tsv", ".csv", ".json")
DIFF_SUFFIXES = (".tsv", ".csv", ".json", ".html", ".md")
MAPPING_SUFFIXES = (".rdf", ".tsv")


def check_destination(path: Path, suffixes: Collection[str] = ()) -> str:
    """Return a path's suffix, or raise now if it could not be saved to after the work."""
    if suffixes and path.suffix.lower() not in suffixes:
        raise OutputError(f"{path}: the suffix picks the format: {', '.join(suffixes)}.")
    if not path.parent.is_dir():
        raise OutputError(f"{path}: there is no folder {path.parent}.")
    return path.suffix.lower()


@contextmanager
def replacing(path: Path, *, private: bool = False) -> Iterator[BinaryIO]:
    """Open a file that takes the place of `path` only if the block ends well."""
    target = path.resolve()
    draft = target.with_name(f".{secrets.token_hex(6)}.part")
    mode = 0o600 if private else 0o666
    try:
        with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            yield file
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


@contextmanager
def saving(path: Path) -> Iterator[BinaryIO]:
    """Open a file that the user asked for, as `replacing` does, and word any failure."""
    try:
        with replacing(path) as file:
            yield file
    except OSError as error:
        raise OutputError(f"{path}: cannot write it: {error.strerror}.") from None


@contextmanager
def saving_text(path: Path) -> Iterator[TextIO]:
    """Open a UTF-8 text file that the user asked for, as `saving` does."""
    with saving(path) as file, io.TextIOWrapper(file, "utf-8", newline="") as text:
        yield text
