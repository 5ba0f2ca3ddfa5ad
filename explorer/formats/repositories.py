"""Models by id: `bigg:e_coli_core` and `biomodels:BIOMD0000000064` stand for files, downloaded once.

The addresses and the form of BioModels' reply are those that cobrapy 0.32 uses.
"""

import json
import os
import re
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

from explorer import downloads
from explorer.formats.decoding import limits
from explorer.formats.decoding.source import Source
from explorer.model import progress
from explorer.model.errors import FormatError, InputError, NotFoundError
from explorer.model.wording import listing

_LISTING_BYTES = 10**7
_SBML_START = re.compile(rb"<(?:\w+:)?sbml[\s>]")
_SBML_END = re.compile(rb"</(?:\w+:)?sbml\s*>")


class _Repository(NamedTuple):
    """`variable` can replace its `address`. `spell` checks an id, and `find` gives that model's address."""

    name: str
    address: str
    variable: str
    suffix: str
    example: str
    spell: Callable[[str], str | None]
    find: Callable[[str, str, Path], str]


def locate(path: str | os.PathLike[str]) -> str | os.PathLike[str]:
    """Return the file for `path`: itself, or for `bigg:ID` and `biomodels:ID` the model in the user's cache.

    A file that exists under such a name is taken as it is.

    Raises:
        NotFoundError: The repository has no such model.
        InputError: The id is not valid, or the model cannot be downloaded or kept.
    """
    scheme, colon, typed = os.fsdecode(path).partition(":")
    repository = _REPOSITORIES.get(scheme.lower())
    if not colon or repository is None or os.path.exists(path):
        return path
    model = repository.spell(typed.strip())
    if model is None:
        raise InputError(f"{typed!r} is no id of {repository.name}. Write one as in {repository.example}.")
    kept = downloads.cache_folder() / "models" / scheme.lower() / f"{model}{repository.suffix}"
    try:
        if not kept.is_file():
            kept.parent.mkdir(parents=True, exist_ok=True)
            _fetch(repository, model, kept)
    except OSError as error:
        raise InputError(
            f"Cannot keep {model} in {kept.parent}: {error.strerror or error}. "
            "Set REACTONS_CACHE to a folder that you can write to."
        ) from error
    return kept


def _fetch(repository: _Repository, model: str, kept: Path) -> None:
    mirror = downloads.mirror(repository.variable)
    source = f"the mirror in {repository.variable}" if mirror else repository.name
    progress.report(f"Downloading {model} from {source}")
    try:
        url = repository.find(mirror or repository.address, model, kept.parent)
        downloads.download(url, kept, source=source, flaw=_sbml_flaw, limit=limits.BYTES)
    except downloads.DownloadError as error:
        if error.status in (404, 410):
            raise NotFoundError(
                f"There is no model {model} at {source}. Check its id, and its case."
            ) from None
        raise InputError(
            f"Cannot download {model} from {source}: {error}. Try again, or download the file yourself and "
            "give its path. Behind a proxy, set HTTP_PROXY and HTTPS_PROXY."
        ) from None


def _sbml_flaw(path: Path) -> str | None:
    """A cut file, or a page from a proxy, would otherwise stay in the cache for good."""
    try:
        data = Source.open(path).data
    except FormatError:
        return "what it sent is cut or damaged"
    if not _SBML_START.search(data):
        return "what it sent is not SBML"
    return None if _SBML_END.search(data, max(0, len(data) - 10_000)) else "what it sent is cut"


def _bigg_id(typed: str) -> str | None:
    return typed if re.fullmatch(r"\w[\w-]{0,99}", typed, re.ASCII) else None


def _bigg_file(address: str, model: str, scratch: Path) -> str:
    return f"{address}/{model}.xml.gz"


def _biomodels_id(typed: str) -> str | None:
    """A curated model may be given by its number.

    >>> [_biomodels_id(typed) for typed in ("64", "biomd64", "MODEL1108160000", "../x")]
    ['BIOMD0000000064', 'BIOMD0000000064', 'MODEL1108160000', None]
    """
    if curated := re.fullmatch(r"(?:BIOMD)?([0-9]{1,10})", typed.upper()):
        return f"BIOMD{curated[1]:0>10}"
    return typed.upper() if re.fullmatch(r"[A-Z]{2,10}[0-9]{1,20}", typed.upper()) else None


def _biomodels_file(address: str, model: str, scratch: Path) -> str:
    """Ask for the list of a model's files, of which the main one in XML is the model."""
    from tempfile import TemporaryDirectory

    with TemporaryDirectory(dir=scratch) as folder:
        reply = Path(folder, "files.json")
        downloads.download(
            f"{address}/files/{model}",
            reply,
            source="BioModels",
            flaw=lambda path: "what it sent is no list of files" if _main_files(path) is None else None,
            limit=_LISTING_BYTES,
            headers={"Accept": "application/json"},
        )
        names = _main_files(reply)
    if not names:
        raise downloads.DownloadError("it lists no files", 404)
    for name in names:
        if name.lower().endswith(("xml", ".sbml")):
            return f"{address}/download/{model}?filename={quote(name, safe='', errors='replace')}"
    raise InputError(f"{model} of BioModels is not in SBML. Its main files are: {listing(names)}.")


def _main_files(reply: Path) -> list[str] | None:
    try:
        return [str(file["name"]) for file in json.loads(reply.read_bytes()).get("main") or ()]
    except (ValueError, AttributeError, LookupError, TypeError, RecursionError):
        return None


_REPOSITORIES = {
    "bigg": _Repository(
        name="BiGG Models",
        address="http://bigg.ucsd.edu/static/models",
        variable="REACTONS_BIGG_MIRROR",
        suffix=".xml.gz",
        example="bigg:e_coli_core",
        spell=_bigg_id,
        find=_bigg_file,
    ),
    "biomodels": _Repository(
        name="BioModels",
        address="https://biomodels.org/model",
        variable="REACTONS_BIOMODELS_MIRROR",
        suffix=".xml",
        example="biomodels:BIOMD0000000064",
        spell=_biomodels_id,
        find=_biomodels_file,
    ),
}
