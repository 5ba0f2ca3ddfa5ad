"""Download a file whole or not at all, say why that failed, and show every wait."""

import math
import os
import threading
from collections.abc import Callable, Mapping
from datetime import UTC, datetime
from pathlib import Path
from time import sleep

from explorer.model import progress
from explorer.model.errors import ExplorerError, InputError
from explorer.model.version import __version__

_SILENT_SECONDS = 30
_WAITS = (1, 2)  # seconds before each further attempt
_BUSY_WAITS = (2, 10, 30)
_LONGEST_WAIT = 120
_BUSY = {
    408: "it gave up waiting",
    429: "it has had too many requests",
    500: "it has a fault",
    502: "it is out of service",
    503: "it is out of service",
    504: "it is out of service",
}
_REFUSED = {
    401: "it wants a login, or refuses the one given",
    403: "it forbids access",
    404: "it has no such file",
    407: "the proxy wants a login",
    410: "it has no such file",
}
_BROKEN = {
    "SSLError": "its certificate is not trusted (REQUESTS_CA_BUNDLE names a file of your own ones)",
    "ProxyError": "the proxy does not let the request through",
    "ChunkedEncodingError": "the connection was cut",
    "ContentDecodingError": "what it sent is damaged",
    "TooManyRedirects": "it redirects without end",
    "InvalidURL": "its address is not valid",
}


class DownloadError(ExplorerError):
    """Why a download failed, as a clause that never holds the address, in which there may be a password.

    `status` is that of HTTP, if the server refused. `waits` are the seconds to leave before each new attempt.
    """

    def __init__(self, reason: str, status: int | None = None, waits: tuple[float, ...] = _WAITS) -> None:
        super().__init__(reason)
        self.status, self.waits = status, waits


def cache_folder() -> Path:
    """Return where downloads are kept: REACTONS_CACHE, or else the user's cache folder."""
    import platformdirs

    cache = os.environ.get("REACTONS_CACHE") or platformdirs.user_cache_dir("reacton-explorer", False)
    return Path(cache).expanduser().resolve()


def mirror(variable: str) -> str | None:
    """Return the address in the environment `variable`, if it is set, with no slash at its end."""
    address = os.environ.get(variable, "").strip()
    if address and not address.lower().startswith(("https://", "http://")):
        raise InputError(f"{variable} must start with https:// or http://.")
    return address.rstrip("/") or None


def download(
    url: str,
    path: Path,
    *,
    source: str,
    flaw: Callable[[Path], str | None],
    limit: int,
    headers: Mapping[str, str] | None = None,
) -> None:
    """Download a file, and try again after a wait where that may help.

    Args:
        url: Its address.
        path: Where it goes once it is whole. Until then it is beside that, as a `.part` file.
        source: What progress reports call the server.
        flaw: Says what is wrong with the file that has arrived, or returns None.
        limit: The most bytes to take.
        headers: More headers for the request.

    Raises:
        DownloadError: It could not be had.
        OSError: It could not be written.
    """
    part = path.with_name(f"{path.name}.{os.getpid()}-{threading.get_ident()}.part")
    failures = 0
    try:
        while True:
            try:
                _receive(url, part, limit, headers or {})
                if reason := flaw(part):
                    raise DownloadError(reason)
                os.replace(part, path)
                return
            except DownloadError as error:
                if failures >= len(error.waits):
                    raise
                seconds = math.ceil(error.waits[failures])
                for _ in range(seconds):  # said again each second, since other downloads report too
                    progress.report(f"Waiting {seconds} s to ask {source} again, since {error}")
                    sleep(1)
                progress.report(f"Downloading from {source}")
                failures += 1
    finally:
        part.unlink(missing_ok=True)


def _receive(url: str, path: Path, limit: int, headers: Mapping[str, str]) -> None:
    import requests

    sent = {"User-Agent": f"reacton-explorer/{__version__}", **headers}
    try:
        with requests.get(url, headers=sent, stream=True, timeout=_SILENT_SECONDS) as reply:
            if reply.status_code != 200:
                raise _refusal(reply.status_code, reply.headers.get("Retry-After", ""))
            with path.open("wb") as file:
                for chunk in reply.iter_content(1 << 16):
                    file.write(chunk)
                    if file.tell() > limit:
                        raise DownloadError(f"it sends more than {limit:,} bytes", waits=())
    except requests.RequestException as error:  # whose own message may hold the password of a proxy or mirror
        raise DownloadError(_BROKEN.get(type(error).__name__, "there is no answer")) from None


def _refusal(status: int, retry_after: str) -> DownloadError:
    if status not in _BUSY:
        return DownloadError(f"{_REFUSED.get(status, 'it refuses')} (HTTP {status})", status, ())
    reason, asked = f"{_BUSY[status]} (HTTP {status})", _seconds_until(retry_after)
    if asked > _LONGEST_WAIT:
        return DownloadError(f"{reason}, and asks for a wait of {round(asked / 60):,} minutes", status, ())
    return DownloadError(reason, status, tuple(max(wait, asked) for wait in _BUSY_WAITS))


def _seconds_until(retry_after: str) -> float:
    """Read the header Retry-After, which is a number of seconds or a date.

    >>> [_seconds_until(text) for text in ("7", "Sun, 06 Nov 1994 08:49:37 GMT", "soon", "")]
    [7, 0, 0, 0]
    """
    from email.utils import parsedate_to_datetime

    try:
        if retry_after.strip().isdecimal():
            return int(retry_after.strip()[:12])
        then = parsedate_to_datetime(retry_after)
    except (ValueError, OverflowError):
        return 0
    return max(0, (then.replace(tzinfo=then.tzinfo or UTC) - datetime.now(UTC)).total_seconds())
