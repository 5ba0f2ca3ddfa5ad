"""Reads the example networks that come with the package."""

from dataclasses import replace

from explorer import examples
from explorer.formats.read import read
from explorer.formats.tables.fluxes import read_fluxes
from explorer.model.network import Network


def read_example(name: str) -> Network:
    """Return the example `name`, with or without `example:` before it, and with its fluxes if it has any."""
    file, fluxes = examples.files_of(name.removeprefix(examples.PREFIX))
    network = read(file)
    return replace(network, fluxes=read_fluxes(fluxes, network)[0]) if fluxes else network
