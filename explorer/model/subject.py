"""What a question reads. A decomposition provides it, and so does a network that is stored in Neo4j."""

from collections.abc import Mapping, Sequence
from typing import Protocol

from explorer.model.atoms import Atoms
from explorer.model.flow import FlowGraph, State
from explorer.model.network import Molecule, Network
from explorer.model.reacton import Reacton, Transfer


class Subject(Protocol):
    """A decomposed network in one state, or in none. A stored one reads each part when it is first used."""

    @property
    def molecules(self) -> Mapping[str, Molecule]:
        """The molecules by id, with what finding and naming them needs. Quicker than `network`."""

    @property
    def network(self) -> Network:
        """The molecules, implicit ones included, and the reactions."""

    @property
    def opened(self) -> Mapping[str, str]:
        """The reason for each open reaction, by id."""

    @property
    def state(self) -> State | None:
        """The state, if there is one."""

    @property
    def traced(self) -> Mapping[str, Reacton]:
        """The reactons and the elements, by id."""

    @property
    def atoms(self) -> Atoms | None:
        """The carbon maps, where they were given or asked for."""

    def reacton(self, name: str | Reacton) -> Reacton:
        """Find a reacton or an element by id, name or formula."""

    def flow_of(self, reacton: Reacton) -> FlowGraph | None:
        """Return a reacton's flow with its carriers set aside, or None if there is no state."""

    def transfers_of(self, reacton: Reacton) -> Sequence[Transfer]:
        """Return a reacton's transfers, in all reactions."""
