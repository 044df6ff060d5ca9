"""Vectors of names from a sentence-transformers model, kept on disk from run to run."""

import hashlib
import sqlite3
from collections.abc import Sequence
from contextlib import closing
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from flowcluster import OptionError
from ontopart._util.columns import slices
from ontopart._util.progress import log, progress
from ontopart.server.jars import cache_folder

_NAMES_AT_ONCE = 256


def embed(texts: Sequence[str], model: str) -> NDArray[np.float32]:
    """Return a unit vector for each text. The model is loaded only if some are not cached."""
    with closing(_open_cache(model)) as store:
        query = "SELECT vector FROM vectors WHERE text = ?"
        found = {text: row[0] for text in texts if (row := store.execute(query, [text]).fetchone())}
        if missing := sorted(set(texts) - found.keys()):
            encoder = _load(model)
            with progress("Embedding names", total=len(missing)) as advance:
                for batch in (missing[part] for part in slices(len(missing), _NAMES_AT_ONCE)):
                    vectors = encoder.encode(
                        batch, normalize_embeddings=True, show_progress_bar=False
                    )
                    new = dict(zip(batch, map(bytes, vectors.astype(np.float32)), strict=True))
                    found |= new
                    _save(store, new)
                    advance(len(batch))
    return np.array([np.frombuffer(found[text], np.float32) for text in texts])


def _open_cache(model: str) -> sqlite3.Connection:
    """Open a model's cache, or an empty one in memory if that cannot be done."""
    identity: object = model
    if (folder := Path(model).expanduser()).is_dir():
        # A model in a folder may be trained further.
        identity = sorted((str(path), path.stat().st_mtime) for path in folder.resolve().rglob("*"))
    name = hashlib.sha256(repr(identity).encode()).hexdigest()[:32]
    path = cache_folder() / "vectors" / f"{name}.sqlite"
    schema = "CREATE TABLE IF NOT EXISTS vectors (text TEXT PRIMARY KEY, vector BLOB)"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        (store := sqlite3.connect(path)).execute(schema)
    except (OSError, sqlite3.Error) as error:
        log.info("Vectors are not cached, since %s cannot be used: %s.", path, error)
        (store := sqlite3.connect(":memory:")).execute(schema)
    return store


def _save(store: sqlite3.Connection, vectors: dict[str, bytes]) -> None:
    try:
        with store:
            store.executemany("INSERT OR REPLACE INTO vectors VALUES (?, ?)", vectors.items())
    except sqlite3.Error as error:
        log.debug("Some vectors were not cached: %s.", error)


@cache
def _load(model: str) -> Any:
    try:
        from sentence_transformers import SentenceTransformer
    except ImportError:
        advice = "needs the extra for embeddings. In a clone: pip install '.[embeddings]'"
        raise OptionError("model", advice) from None
    folder = Path(model).expanduser()
    try:
        return SentenceTransformer(str(folder) if folder.is_dir() else model)
    except (OSError, ValueError, RuntimeError) as error:
        cause = str(error).strip().partition("\n")[0].rstrip(".")
        raise OptionError("model", f"cannot be loaded from a folder or the hub: {cause}") from None
