"""Everything that is known about a network after it has been decomposed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

from explorer.model.atoms import Atoms
from explorer.model.errors import StateError
from explorer.model.flow import FlowGraph, Path, State
from explorer.model.lookup import find_reacton
from explorer.model.network import Molecule, Network
from explorer.model.reacton import BasisKind, PartialReaction, Reacton, Transfer


@dataclass(frozen=True, repr=False)
class Decomposed:
    """A network's reactons, partial reactions and transfers and, with a state, its paths.

    These are the values of the public `Decomposition`, which adds the questions. The first six fields and
    `kinds` are those of `Basis`. `flows` holds a graph for each reacton that has paths. `options` records, as
    JSON values, the arguments that were not left at their defaults. Where `only` left reactons out,
    `unfiltered` has the whole structure, which the carriers of any further state depend on. `atoms` has the
    carbon maps, where they were given or asked for.
    """

    basis: BasisKind
    network: Network
    opened: Mapping[str, str]
    reactons: tuple[Reacton, ...]
    elements: tuple[Reacton, ...]
    signed_laws: tuple[Mapping[str, int], ...]
    status: Literal["optimal", "best found"] | None
    partial_reactions: tuple[PartialReaction, ...]
    transfers: tuple[Transfer, ...]
    state: State | None = None
    paths: tuple[Path, ...] = ()
    flows: Mapping[str, FlowGraph] = field(default_factory=dict)
    options: Mapping[str, Any] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    kinds: Mapping[str, str] = field(default_factory=dict)
    atoms: Atoms | None = None
    unfiltered: "Decomposed | None" = None

    @cached_property
    def traced(self) -> Mapping[str, Reacton]:
        """The reactons and the elements, by id."""
        return {reacton.id: reacton for reacton in self.reactons + self.elements}

    @property
    def molecules(self) -> Mapping[str, Molecule]:
        """The molecules by id."""
        return self.network.molecule

    def reacton(self, name: str | Reacton) -> Reacton:
        """Find a reacton or an element by id, name or formula."""
        if isinstance(name, Reacton):
            return name
        return find_reacton(name, self.traced.values(), self.network.molecule)

    def flow_of(self, reacton: Reacton) -> FlowGraph | None:
        """Return a reacton's flow with its carriers set aside, or None if there is no state."""
        if self.state and reacton.id not in self.flows:
            raise not_followed(reacton)
        return self.flows.get(reacton.id)

    def transfers_of(self, reacton: Reacton) -> Sequence[Transfer]:
        """Return a reacton's transfers, in all reactions."""
        return [transfer for transfer in self.transfers if transfer.reacton == reacton.id]

    def __repr__(self) -> str:
        return (
            f"<Decomposition of {self.network.name}: {len(self.reactons)} reactons, {len(self.paths)} paths>"
        )


def not_followed(reacton: Reacton) -> StateError:
    """Return the error for a question about a reacton whose flow was not worked out."""
    return StateError(f"{reacton.id} is a balance law, which has paths only with --only {reacton.id}.")
