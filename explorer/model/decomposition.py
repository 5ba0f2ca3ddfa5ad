"""Everything that is known about a network after it has been decomposed."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

from explorer.model.flow import FlowGraph, Path, State
from explorer.model.network import Network
from explorer.model.reacton import BasisKind, PartialReaction, Reacton, Transfer


@dataclass(frozen=True, repr=False)
class Decomposed:
    """A network's reactons, partial reactions and transfers and, with a state, its paths.

    These are the values of the public `Decomposition`, which adds the questions.
    The first six fields are those of `Basis`. `flows` holds a graph for each reacton that has paths.
    `options` records, as JSON values, the arguments that were not left at their defaults.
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

    @cached_property
    def traced(self) -> Mapping[str, Reacton]:
        """The reactons and the elements, by id."""
        return {reacton.id: reacton for reacton in self.reactons + self.elements}

    def __repr__(self) -> str:
        return (
            f"<Decomposition of {self.network.name}: {len(self.reactons)} reactons, {len(self.paths)} paths>"
        )
