"""The paper's two networks, ready to decompose."""

from dataclasses import replace
from typing import Literal

from explorer import examples
from explorer.formats.read import read
from explorer.formats.tables.fluxes import read_fluxes
from explorer.model.errors import NotFoundError
from explorer.model.network import Network


def example(name: Literal["toy", "ecoli37"]) -> Network:
    """Return the paper's worked example, or a reconstruction of its E. coli network with a steady state.

    >>> example("toy")
    <Network toy: 6 molecules, 3 reactions>
    """
    if name == "toy":
        return read(examples.TOY)
    if name == "ecoli37":
        network = read(examples.ECOLI37)
        return replace(network, fluxes=read_fluxes(examples.ECOLI37_FLUX, network)[0])
    raise NotFoundError(f"No example is called {name!r}. There are: toy, ecoli37.")
