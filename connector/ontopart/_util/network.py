"""The one place that speaks HTTP."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from ontopart._util.progress import log

CONNECT_SECONDS = 4
SILENCE_SECONDS = 60
_TRIES_IF_BUSY = 4
_USUAL_WAIT, _LONGEST_WAIT = 2, 60
_BUSY_STATUSES = (429, 503)
_CHUNK_BYTES = 1 << 16


class DownloadError(Exception):
    """A failed download, with the reason in a few words."""


class Download(NamedTuple):
    """A reply whose body is still to be read."""

    url: str
    """Where the redirects ended."""
    size: int | None
    chunks: Iterator[bytes]


def is_url(text: str) -> bool:
    """Tell whether a text is an http or https URL."""
    return text.lower().startswith(("http://", "https://"))


@contextmanager
def download(url: str, accept: str = "*/*") -> Iterator[Download]:
    """Request a URL, waiting while its server is busy, and raise DownloadError on failure."""
    import requests

    timeout = (CONNECT_SECONDS, SILENCE_SECONDS)
    try:
        for tries_left in reversed(range(_TRIES_IF_BUSY)):
            reply = requests.get(url, headers={"Accept": accept}, stream=True, timeout=timeout)
            if reply.status_code not in _BUSY_STATUSES or not tries_left:
                break
            reply.close()
            seconds = _seconds_to_wait(reply.headers.get("Retry-After", ""))
            log.info("%s is busy. Trying again in %.0f s", without_credentials(url), seconds)
            time.sleep(seconds)
        with reply:
            if not reply.ok:
                raise DownloadError(f"the server answered {reply.status_code} {reply.reason}")
            length = reply.headers.get("Content-Length", "")
            size = int(length) if length.isdigit() else None
            yield Download(reply.url, size, reply.iter_content(_CHUNK_BYTES))
    except requests.exceptions.SSLError as error:
        raise DownloadError("the server's certificate is not trusted") from error
    except requests.Timeout as error:
        raise DownloadError("the server did not answer in time") from error
    except requests.ConnectionError as error:
        raise DownloadError("the server cannot be reached") from error
    except requests.exceptions.ChunkedEncodingError as error:
        raise DownloadError("the connection was cut") from error
    except requests.RequestException as error:
        raise DownloadError(f"the request failed ({type(error).__name__})") from error


def _seconds_to_wait(retry_after: str) -> float:
    """Read a Retry-After header, which holds seconds or a date."""
    from email.utils import parsedate_to_datetime

    try:
        seconds = (
            float(retry_after)
            if retry_after.isdecimal()
            else parsedate_to_datetime(retry_after).timestamp() - time.time()
        )
    except (ValueError, OverflowError):
        seconds = _USUAL_WAIT
    return min(max(seconds, 0), _LONGEST_WAIT)


def without_credentials(url: str) -> str:
    """Return a URL fit to print or store: with no user, password or query to hold a secret."""
    scheme, separator, rest = url.partition("://")
    if not separator:
        return url
    host, slash, path = rest.partition("?")[0].partition("/")
    return f"{scheme}://{host.rpartition('@')[2]}{slash}{path}"
