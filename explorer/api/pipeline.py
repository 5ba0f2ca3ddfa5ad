"""From a network to its decomposition."""

import gc
import hashlib
import math
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal

from explorer.api.result import Decomposition
from explorer.flows.paths import find_paths
from explorer.model import progress
from explorer.model.errors import InputError
from explorer.model.flow import State
from explorer.model.lookup import find_element, find_molecules, find_reacton
from explorer.model.network import Network
from explorer.model.numbers import Amount
from explorer.model.reacton import AtomMap, BasisKind
from explorer.reactons.find import find_reactons
from explorer.states.choice import choose_state
from explorer.transfers.pairing import find_transfers
from explorer.transfers.partial import partial_reactions

File = str | os.PathLike[str]


def decompose(
    network: Network,
    *,
    basis: BasisKind | None = None,
    fluxes: Mapping[str, Amount] | File | Literal[False] | None = None,
    flux_column: str | None = None,
    external: Iterable[str] = (),
    maximize: str | None = None,
    bounds: Mapping[str, tuple[float, float]] | None = None,
    transfers: File | Iterable[File] = (),
    open: Iterable[str] = (),
    close: Iterable[str] = (),
    only: Iterable[str] = (),
    state: str = "default",
    encoding: str | None = None,
    decimal: str | None = None,
) -> Decomposition:
    """Find a network's reactons and partial reactions, and split a steady state into paths.

    The arguments are the options of `reactons decompose`. `fluxes` is a mapping or a file, or False for no
    state. `state` names the state. `encoding` and `decimal` are for the flux and transfer files.

    >>> from explorer import example
    >>> toy = decompose(example("toy"))
    >>> sorted(str(reacton.formula) for reacton in toy.reactons)
    ['CH2O', 'H2', 'O2']
    >>> [path.molecules for path in toy.paths_of("CH2O")]
    [('X1', 'X3', 'X6', 'X2'), ('X2', 'X3', 'X6')]

    Reference: Plasson, Bersini and Brandenburg, arXiv:0803.1385.
    """
    if not isinstance(network, Network):
        raise InputError(f"decompose takes a Network, not a {type(network).__name__}. See explorer.read.")
    if basis not in (None, "chemical", "minimal"):
        raise InputError(f"The basis is chemical or minimal, not {basis!r}.")
    if fluxes is False and (maximize or bounds):
        raise InputError("With --no-flux there is no state, so --maximize and --bound would have no effect.")
    external, open, close, only = (_names(names) for names in (external, open, close, only))
    files = [Path(transfers)] if isinstance(transfers, (str, os.PathLike)) else list(map(Path, transfers))
    network = with_external(network, external)
    warnings = list(network.warnings)

    given: Mapping[str, Amount] | None = None
    if isinstance(fluxes, (str, os.PathLike)):
        from explorer.formats.tables.fluxes import read_fluxes

        given, notes = read_fluxes(
            Path(fluxes), network, column=flux_column, encoding=encoding, decimal=decimal
        )
        warnings += notes
    elif fluxes is not None and fluxes is not False:
        given = dict(fluxes.items())
    maps: Mapping[str, AtomMap] = {}
    if files:
        from explorer.formats.atom_maps.read import read_atom_maps

        maps, notes = read_atom_maps(files, network, encoding=encoding, decimal=decimal)
        warnings += notes

    with _without_cycle_collection():
        progress.report("Finding the reactons")
        further = tuple(filter(None, map(find_element, only)))
        found = find_reactons(network, basis, open=open, close=close, elements=further)
        warnings += found.warnings
        every = found.reactons + found.elements
        kept = {find_reacton(text, every, found.network.molecule).id for text in only}

        steady: State | None = None
        if fluxes is not False:
            progress.report("Finding the steady state")
            steady, remarks = choose_state(found.network, state, given, maximize, bounds)
            warnings += remarks

        progress.report("Pairing reactants with products")
        partials = partial_reactions(found)
        moves, notes = find_transfers(found, maps, partials)
        warnings += notes

        progress.report("Splitting the flow into paths")
        followed = [r for r in every if (r.id in kept if kept else r.kind != "balance")]
        paths, flows = find_paths(found, followed, partials, moves, steady) if steady else ((), {})

    options = {
        "basis": basis,
        "fluxes": _digest(sorted(given.items())) if given else "none" if fluxes is False else None,
        "external": external,
        "maximize": maximize,
        "bounds": {
            r: [None if math.isinf(v) else float(v) for v in limits] for r, limits in (bounds or {}).items()
        },
        "transfers": _digest(
            [(r, [(e, sorted(maps[r][e].items())) for e in sorted(maps[r])]) for r in sorted(maps)]
        ),
        "open": open,
        "close": close,
        "only": sorted(kept),
    }
    return Decomposition(
        basis=found.kind,
        network=found.network,
        opened=found.opened,
        reactons=tuple(r for r in found.reactons if not kept or r.id in kept),
        elements=tuple(r for r in found.elements if not kept or r.id in kept),
        signed_laws=found.signed_laws,
        status=found.status,
        partial_reactions=tuple(p for p in partials if p.reacton in kept) if kept else partials,
        transfers=tuple(t for t in moves if t.reacton in kept) if kept else moves,
        state=steady,
        paths=paths,
        flows=flows,
        options={name: value for name, value in options.items() if value},
        warnings=tuple(warnings),
    )


def with_external(network: Network, names: Iterable[str]) -> Network:
    """Return the network with these molecules, by id or name, marked as external."""
    ids = set()
    for name in names:
        found = find_molecules(name, network.molecules)
        if len(found) > 1:
            raise InputError(f"--external {name} could be {', '.join(m.id for m in found)}. Give the id.")
        ids.add(found[0].id)
    molecules = tuple(replace(m, external=True) if m.id in ids else m for m in network.molecules)
    return replace(network, molecules=molecules) if ids else network


def _names(names: Iterable[str]) -> list[str]:
    return [names] if isinstance(names, str) else list(names)


def _digest(items: list[Any]) -> str | None:
    """A checksum of what a file or mapping held, whatever its name or spelling."""
    return "sha256:" + hashlib.sha256(repr(items).encode()).hexdigest() if items else None


@contextmanager
def _without_cycle_collection() -> Iterator[None]:
    """The steps make millions of small values and no garbage cycles, so collecting only costs time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
