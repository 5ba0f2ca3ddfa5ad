"""What the user gives beside a network: its external molecules, a medium, fluxes and atom maps.

Each file's reader is imported only if there is such a file, and what it remarks is added to `warnings`.
"""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path

from explorer.api.molecules import completed
from explorer.atoms.letters import with_carbons
from explorer.compounds.names import find_named
from explorer.model.errors import InputError
from explorer.model.network import Network
from explorer.model.numbers import Amount
from explorer.model.options import Options
from explorer.model.reacton import AtomMap


def prepared(network: Network, options: Options) -> Network:
    """Return the network with what the user has said about its molecules."""
    return with_external(completed(network, options), options.external)


def with_medium(options: Options, warnings: list[str]) -> Options:
    """Return the options with what the medium's file holds in the place of its name."""
    if not isinstance(options.medium, (str, os.PathLike)):
        return options
    from explorer.formats.tables.supplements import read_medium

    found = read_medium(options.medium, encoding=options.encoding, decimal=options.decimal)
    warnings += found.warnings
    return replace(options, medium=found.uptake)


def given_fluxes(
    network: Network, options: Options, warnings: list[str]
) -> tuple[Network, Mapping[str, Amount] | None]:
    """Return the network with the exchange fluxes that go with the user's fluxes, and those."""
    if options.fluxes is None or options.fluxes is False:
        return network, None
    if not isinstance(options.fluxes, (str, os.PathLike)):
        return replace(network, exchange={}), dict(options.fluxes.items())
    from explorer.formats.tables.fluxes import read_flux_file

    found = read_flux_file(
        Path(options.fluxes),
        network,
        column=options.flux_column,
        encoding=options.encoding,
        decimal=options.decimal,
    )
    warnings += found.warnings
    return replace(network, exchange=found.exchange), found.fluxes


def given_maps(
    network: Network, options: Options, warnings: list[str]
) -> tuple[Network, Mapping[str, AtomMap]]:
    """Return the network with the positions that the files of transfers give, and their transfers."""
    # Options has made a tuple of a single file.
    if not options.transfers or isinstance(options.transfers, (str, os.PathLike)):
        return with_carbons(network), {}
    from explorer.formats.atom_maps.read import read_positions

    files = list(map(Path, options.transfers))
    maps, network, notes = read_positions(files, network, encoding=options.encoding, decimal=options.decimal)
    warnings += notes
    return with_carbons(network), maps


def with_external(network: Network, names: Iterable[str]) -> Network:
    """Return the network with these molecules, by id or name, marked as external."""
    ids = set()
    for name in names:
        found = find_named(name, network.molecule).molecules
        if len(found) > 1:
            raise InputError(f"--external {name} could be {', '.join(m.id for m in found)}. Give the id.")
        ids.add(found[0].id)
    molecules = tuple(replace(m, external=True) if m.id in ids else m for m in network.molecules)
    return replace(network, molecules=molecules) if ids else network
