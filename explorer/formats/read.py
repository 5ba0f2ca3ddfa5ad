"""Reads a network from a file of any format."""

import gc
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from importlib import import_module

from explorer import examples
from explorer.formats.decoding.source import Source
from explorer.formats.detect import detect
from explorer.formats.draft import Draft
from explorer.formats.repositories import locate
from explorer.model import progress
from explorer.model.errors import InputError
from explorer.model.network import Network

_READERS = {  # module and function; a module is imported only when a file needs it
    "text": ("equations.text", "read"),
    "sbml": ("models.sbml", "read"),
    "cobra-json": ("models.cobra", "read_json"),
    "cobra-yaml": ("models.cobra", "read_yaml"),
    "mat": ("models.mat", "read"),
    "table": ("tables.reactions", "read"),
    "matrix": ("tables.matrix", "read"),
    "cantera": ("mechanisms.cantera", "read"),
    "chemkin": ("mechanisms.chemkin", "read"),
    "umist": ("mechanisms.umist", "read"),
    "kida": ("mechanisms.kida", "read"),
    "metatool": ("equations.metatool", "read"),
    "bionetgen": ("mechanisms.bionetgen", "read"),
    "smiles": ("equations.reaction_smiles", "read"),
    "cti": ("mechanisms.cantera", "read_cti"),
    "kpp": ("mechanisms.kpp", "read"),
    "facsimile": ("mechanisms.facsimile", "read"),
    "krome": ("mechanisms.krome", "read"),
    "uclchem": ("mechanisms.umist", "read_uclchem"),
    "catrenet": ("mechanisms.catrenet", "read"),
    "antimony": ("mechanisms.flattened", "read_antimony"),
    "inca": ("labelling.reaction_lists", "read_inca"),
    "freeflux": ("labelling.reaction_lists", "read_freeflux"),
    "influx": ("labelling.reaction_lists", "read_influx"),
    "fluxml": ("labelling.fluxml", "read"),
}

_WITH_PARTS = ("table", "matrix", "mat", "cantera", "cti", "inca", "freeflux", "fluxml")

FORMATS = tuple(_READERS)
"""The names that `format` takes."""


@contextmanager
def without_cycle_collection() -> Iterator[None]:
    """Pause the garbage collector, whose passes over millions of small values that stay only cost time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@without_cycle_collection()
def read(
    path: str | os.PathLike[str],
    format: str | None = None,
    *,
    thermo: str | os.PathLike[str] | None = None,
    part: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    glued: str | None = None,
) -> Network:
    """Read a network from a file, plain or compressed. Raises FormatError, with every problem found.

    The `format` is told from the content unless it is given. `thermo` is a Chemkin mechanism's second file.
    `part` chooses a sheet, a column of equations, a MAT variable, a Cantera phase or a FluxML
    configuration, where there are several.
    `encoding` and `decimal` ("point" or "comma") settle what a file leaves open.
    `glued` ("coefficients" or "names") says what terms such as `2A` are in text and tables.
    The `path` `example:NAME` is a network that comes with the package. `bigg:ID` and `biomodels:ID` are
    models of those repositories, which are downloaded once.
    """
    if examples.is_example(path):
        return read_example(os.fspath(path))
    if format is not None and format.lower() not in _READERS:
        raise InputError(f"--format {format!r} is not one of {', '.join(FORMATS)}.")
    path = locate(path)
    progress.report(f"Reading {os.path.basename(path)}")
    source = Source.open(path, encoding=encoding, decimal=decimal)
    format = format.lower() if format else detect(source)
    if thermo is not None and format != "chemkin":
        raise InputError(f"--thermo is for Chemkin mechanisms, and {source.name} is {format}.")
    if part is not None and format not in _WITH_PARTS:
        raise InputError(
            f"--part is for tables, and MAT, Cantera and FluxML files, and {source.name} is {format}."
        )
    source.part = part
    source.glued = glued
    draft = Draft(source.problems, source.warnings)
    module, function = _READERS[format]
    if format == "sbml" and b"listOfSubmodels" in source.utf8:
        module, function = "mechanisms.flattened", "read_comp"
    reader = getattr(import_module(f"explorer.formats.{module}"), function)
    if format == "chemkin":
        reader(source, draft, thermo)
    else:
        reader(source, draft)
    return draft.finish(source.name.lstrip(".").partition(".")[0] or "network", format, source.checksum)


def read_example(name: str) -> Network:
    """Return the example `name`, with or without `example:` before it, and with its fluxes if it has any."""
    from explorer.formats.tables.fluxes import read_fluxes

    file, fluxes = examples.files_of(name.removeprefix(examples.PREFIX))
    network = read(file)
    return replace(network, fluxes=read_fluxes(fluxes, network)[0]) if fluxes else network
