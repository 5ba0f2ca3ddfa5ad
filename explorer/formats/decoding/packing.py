"""Unpacks gzip, bzip2, xz and zip files, within the limit on size."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable
from typing import IO, Any

from explorer.formats.decoding import limits
from explorer.formats.decoding.problems import EntryError
from explorer.model.wording import listing

ZIP = b"PK\x03\x04"
DAMAGE = (OSError, EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, RuntimeError, ValueError)
"""What the standard library raises on a damaged or encrypted archive."""

_STREAMS: dict[bytes | tuple[bytes, ...], Callable[[IO[bytes]], Any]] = {
    b"\x1f\x8b": gzip.open,
    tuple(b"BZh%d1AY&SY" % level for level in range(1, 10)): bz2.open,
    b"\xfd7zXZ\x00": lzma.open,
}
_CHUNK = 1 << 20
_SMALL = 50_000_000
_LAYERS = 3
_HIDDEN = re.compile(r"(?:^|/)(?:__MACOSX/|\.[^/]|Thumbs\.db$|desktop\.ini$)")


def unpack(data: bytes, notes: list[str] | None = None) -> bytes:
    """Return what the compressed `data` holds. Anything else, a workbook too, comes back as it is.

    `notes` is told of the models of an archive that are passed over. Raises EntryError.
    """
    try:
        for _ in range(_LAYERS + 1):
            inner = _unpack_once(data, [] if notes is None else notes)
            if inner is data:
                return data
            data = inner
    except EntryError:
        raise
    except DAMAGE as error:
        raise EntryError(f"the compressed data is damaged or cut short ({error})") from None
    raise EntryError(f"it is compressed more than {_LAYERS} times over, which is the limit")


def _unpack_once(data: bytes, notes: list[str]) -> bytes:
    for magic, opener in _STREAMS.items():
        if data.startswith(magic):
            return _drain(lambda: opener(io.BytesIO(data)), len(data))  # noqa: B023
    if not data.startswith(ZIP):
        return data
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        _check(sum(member.file_size for member in archive.infolist()), len(data))
        if "[Content_Types].xml" in archive.namelist():
            return data
        member = _only_member(archive, notes)
        return _drain(lambda: archive.open(member), len(data))


def _only_member(archive: zipfile.ZipFile, notes: list[str]) -> str:
    names = archive.namelist()
    if "mimetype" in names and "content.xml" in names:
        raise EntryError("OpenDocument files are not read: save it as .xlsx or CSV")
    files = [name for name in names if not name.endswith("/") and not _HIDDEN.search(name)]
    if manifests := [name for name in files if name.rpartition("/")[2] == "manifest.xml"]:
        from explorer.formats.decoding.manifests import model_member

        return model_member(archive, min(manifests, key=len), notes)
    if len(files) != 1:
        raise EntryError(f"the archive holds {len(files)} files ({listing(files)}): unpack the one to read")
    return files[0]


def _drain(reopen: Callable[[], IO[bytes]], packed: int) -> bytes:
    """Read a stream. A large one is measured before it is kept, so that refusing it takes little memory."""
    chunks, size = [], 0
    with reopen() as stream:
        while chunk := stream.read(_CHUNK):
            size += len(chunk)
            _check(size, packed)
            if size <= _SMALL:
                chunks.append(chunk)
            else:
                chunks.clear()
    if size <= _SMALL:
        return b"".join(chunks)
    with reopen() as stream:
        return stream.read(size)


def _check(size: int, packed: int) -> None:
    if size > limits.BYTES:
        raise EntryError(limits.TOO_LARGE)
    if size > max(_SMALL, limits.PACKING * packed):
        raise EntryError(f"it unpacks to more than the limit of {limits.PACKING} times its size")
