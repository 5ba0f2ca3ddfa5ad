"""Finds the model of a COMBINE archive, through its manifest."""

import posixpath
import zipfile
from collections.abc import Iterator
from typing import Any
from urllib.parse import unquote

from lxml import etree

from explorer.formats.decoding.problems import EntryError, quoted
from explorer.model.wording import listing

_LARGEST = 10_000_000


def model_member(archive: zipfile.ZipFile, manifest: str, notes: list[str]) -> str:
    """Return the name of the SBML model that the member `manifest` of `archive` points to.

    Of several, it is the master, or else the one that a master simulation runs, and `notes` is told.
    Raises EntryError.
    """
    entries = {
        _beside(manifest, entry.get("location", "")): entry
        for entry in _elements(archive, manifest, "content")
    }
    models = [name for name, entry in entries.items() if "sbml" in entry.get("format", "").lower()]
    if not entries:  # then only the files' names can tell
        models = [
            name for name in archive.namelist() if name.endswith((".xml", ".sbml")) and name != manifest
        ]
        if len(models) == 1:
            return models[0]
        raise EntryError("its manifest is empty: unpack the file to read")
    if not models:
        kinds = {entry.get("format", "").rpartition("/")[2] for entry in entries.values()}
        raise EntryError(f"its manifest names no SBML model, only: {listing(sorted(kinds))}")
    masters = [name for name, entry in entries.items() if entry.get("master", "").lower() in ("true", "1")]
    chosen = [name for name in models if name in masters]
    if not chosen and models[1:]:
        simulations = [name for name in masters if "sed" in entries[name].get("format", "").lower()]
        run = {
            _beside(name, model.get("source", ""))
            for name in simulations
            for model in _elements(archive, name, "model")
        }
        chosen = [name for name in models if name in run]
    chosen = chosen or models
    if chosen[1:]:
        raise EntryError(
            f"its manifest names {len(chosen)} models ({listing(chosen)}): unpack the one to read"
        )
    if others := [name for name in models if name not in chosen]:
        notes.append(f"its main model {chosen[0]} was read, and not {listing(others)}.")
    return _member(archive, chosen[0])


def _beside(member: str, location: str) -> str:
    return posixpath.normpath(
        posixpath.join(posixpath.dirname(member), location.replace("\\", "/").lstrip("/"))
    )


def _member(archive: zipfile.ZipFile, location: str) -> str:
    names = {_beside("", name): name for name in archive.namelist()}
    if not (name := names.get(location) or names.get(unquote(location))):
        raise EntryError(f"its manifest names {quoted(location)}, which the archive does not hold")
    return name


def _elements(archive: zipfile.ZipFile, location: str, tag: str) -> Iterator[Any]:
    with archive.open(_member(archive, location)) as stream:
        data = stream.read(_LARGEST)
    try:
        root = etree.fromstring(data.lstrip(), etree.XMLParser(resolve_entities=False, no_network=True))
    except etree.XMLSyntaxError as error:
        raise EntryError(f"its {location} is not well-formed XML ({error.msg})") from None
    return root.iter(f"{{*}}{tag}")
