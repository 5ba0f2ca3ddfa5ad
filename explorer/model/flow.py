"""Steady states, and the flows, paths and fates of reactons in them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from explorer.model.numbers import Amount, Number
from explorer.model.reacton import Evidence


@dataclass(frozen=True)
class State:
    """A flux for each reaction that runs; a negative one runs backwards.

    `external` is the paper's column F: what the outside supplies of each molecule (negative: takes away).
    `unbalanced` names those in it that are not external molecules. `orders` is each molecule's turnover.
    """

    name: str
    origin: Literal["given", "objective", "unique"]
    fluxes: Mapping[str, Amount]
    external: Mapping[str, Amount]
    orders: Mapping[str, Amount]
    unbalanced: tuple[str, ...] = ()
    objective: float | None = None


class Flow(NamedTuple):
    """A positive flow of a reacton from one molecule to another, in the direction in which it runs."""

    source: str
    target: str
    reaction: str
    flow: Amount
    evidence: Evidence


class Crossing(NamedTuple):
    """A positive flow over the boundary: through an open reaction, or, with none, through the column F."""

    molecule: str
    reaction: str | None
    flow: Amount


@dataclass(frozen=True)
class FlowGraph:
    """One reacton's flow in a state, with carriers set aside. At each molecule, in equals out."""

    reacton: str
    flows: tuple[Flow, ...]
    entries: tuple[Crossing, ...]
    exits: tuple[Crossing, ...]


class Autocatalysis(NamedTuple):
    """The proof that a cycle is autocatalytic.

    At these `rates` (negative: backwards), the `net` reaction makes more of every molecule on the cycle.
    """

    rates: Mapping[str, Number]
    net: Mapping[str, Number]


@dataclass(frozen=True, slots=True)
class Path:
    """A linear flux or a cycle of one reacton.

    `reactions[i]` leads from `molecules[i]` to the next, and a cycle's last one back to the first.
    A linear flux comes in through the open reaction `entry` and leaves through `exit`, where there are such.
    """

    id: str
    reacton: str
    kind: Literal["linear", "cycle"]
    flow: Amount
    molecules: tuple[str, ...]
    reactions: tuple[str, ...]
    carrier: bool = False
    entry: str | None = None
    exit: str | None = None
    proof: Autocatalysis | None = None

    @property
    def autocatalytic(self) -> bool:
        """Whether the cycle is confirmed to make more of its own molecules."""
        return self.proof is not None


class Fate(NamedTuple):
    """The part of a traced flow that ends at one place."""

    molecule: str
    reaction: str | None
    flow: float
    share: float


class Route(NamedTuple):
    """The part of a traced flow that takes one way, written in the direction of the matter.

    A structural route, found with no state, has no flow and no share.
    """

    flow: float | None
    share: float | None
    molecules: tuple[str, ...]
    reactions: tuple[str, ...]


@dataclass(frozen=True)
class Trace:
    """Where a reacton goes from some molecules or, `backward`, where it comes from. Largest first.

    `flow` is what is traced. `fates` are where it leaves the network (backward: enters). `released` splits
    them by the reaction that last made (backward: first used) that substance, transport aside. `routes` lead
    to the `targets`, or with none to the fates, and `reached` is their total. `inferred` is the share that
    passes an inferred transfer. With no state there are only routes, and the flows are None.
    """

    reacton: str
    sources: tuple[str, ...]
    targets: tuple[str, ...]
    backward: bool
    flow: float | None
    reached: float | None
    fates: tuple[Fate, ...]
    released: tuple[Fate, ...]
    routes: tuple[Route, ...]
    inferred: float | None
    notes: tuple[str, ...] = ()
