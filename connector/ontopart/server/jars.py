"""Fetching the pinned jars once, and checking them whenever they are used."""

import hashlib
import os
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from importlib.resources import files
from pathlib import Path
from typing import NamedTuple

from platformdirs import user_cache_path

from ontopart._util.files import replacing
from ontopart._util.network import DownloadError, download, without_credentials
from ontopart._util.progress import log, progress
from ontopart.errors import ServerError

N10S = "neosemantics-"
_PARALLEL_DOWNLOADS = 4
_ATTEMPTS = 3


class Jar(NamedTuple):
    """A pinned jar."""

    sha256: str
    size: int
    path: str
    """Its place in a Maven repository."""

    @property
    def name(self) -> str:
        """Its file name."""
        return self.path.rpartition("/")[2]


def pinned(purpose: str = "server") -> list[Jar]:
    """Return the jars that are pinned for a purpose, which names a file in pins/."""
    lines = files(__package__).joinpath("pins", f"{purpose}.txt").read_text().splitlines()
    rows = (line.split() for line in lines if not line.startswith("#"))
    return [Jar(sha256, int(size), path) for sha256, size, path in rows]


def cache_folder() -> Path:
    """Return the folder that downloads are kept in."""
    chosen = os.environ.get("ONTOPART_CACHE")
    return (
        Path(chosen).expanduser().resolve()
        if chosen
        else user_cache_path("ontopart", appauthor=False)
    )


def fetch(jars: Sequence[Jar], what: str) -> list[Path]:
    """Return where the jars are in the cache, and download those missing or damaged there."""
    folder = cache_folder() / "jars"
    with writing_cache():
        if missing := [jar for jar in jars if not _is_intact(folder / jar.name, jar)]:
            folder.mkdir(parents=True, exist_ok=True)
            _download_all(missing, folder, what)
    return [folder / jar.name for jar in jars]


@contextmanager
def writing_cache() -> Iterator[None]:
    """Turn a failure to write to the cache into a ServerError with advice."""
    try:
        yield
    except OSError as error:
        raise ServerError(
            f"cannot keep downloads in {cache_folder()}: {error.strerror}. "
            "Set ONTOPART_CACHE to a folder with room."
        ) from None


def _is_intact(path: Path, jar: Jar) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest() == jar.sha256


def _download_all(jars: Sequence[Jar], folder: Path, what: str) -> None:
    repository, total = _repository(), sum(jar.size for jar in jars)
    log.info("Downloading %s (%.0f MB, once) to %s", what, total / 1e6, folder)
    pool = ThreadPoolExecutor(_PARALLEL_DOWNLOADS)
    try:
        with progress("Downloading", total) as advance:
            list(pool.map(lambda jar: _download(repository, jar, folder, advance), jars))
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def _download(repository: str, jar: Jar, folder: Path, advance: Callable[[int], object]) -> None:
    for attempt in range(1, _ATTEMPTS + 1):
        digest, received = hashlib.sha256(), 0
        try:
            with (
                download(f"{repository}/{jar.path}") as reply,
                replacing(folder / jar.name) as file,
            ):
                for chunk in reply.chunks:
                    digest.update(chunk)
                    received += file.write(chunk)
                    advance(len(chunk))
                    if received > jar.size:
                        break
                if digest.hexdigest() != jar.sha256:
                    raise DownloadError("what arrived does not match its pinned SHA-256 sum")
            return
        except DownloadError as error:
            advance(-received)
            if attempt == _ATTEMPTS:
                raise ServerError(
                    f"cannot download {jar.name} from {without_credentials(repository)}: {error}. "
                    "Try again, or set ONTOPART_MAVEN_URL to a mirror of Maven Central."
                ) from None
            time.sleep(attempt / 2)


def _repository() -> str:
    if mirror := os.environ.get("ONTOPART_MAVEN_URL"):
        return mirror.rstrip("/")
    from jgo.constants import MAVEN_CENTRAL_URL

    return str(MAVEN_CENTRAL_URL)
