"""Writes tiny files for the readers, and reduces networks to what tests compare."""

import pytest

from explorer.formats.read import read
from explorer.model.errors import FormatError


def write(folder, content, name="network.dat"):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def load(folder, content, **options):
    """Read `content` from a file whose name says nothing of its format."""
    return read(write(folder, content), **options)


def refusal(folder, content, **options):
    """Return the message with which `content` is refused."""
    with pytest.raises(FormatError) as caught:
        load(folder, content, **options)
    return str(caught.value)


def equations(network):
    return {reaction.id: reaction.equation for reaction in network.reactions}


def columns(network):
    return {reaction.id: reaction.net for reaction in network.reactions}


def sides(network):
    return [(dict(r.reactants), dict(r.products), r.reversible) for r in network.reactions]


def chemistry(network):
    return {m.id: (None if m.formula is None else str(m.formula), m.charge) for m in network.molecules}


def externals(network):
    return [molecule.id for molecule in network.molecules if molecule.external]
