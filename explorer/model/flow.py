"""Steady states, and the flows, paths and fates of reactons in them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from explorer.model.numbers import Amount, Number
from explorer.model.reacton import Evidence

Origin = Literal["given", "objective", "unique", "kinetics"]


class Tie(NamedTuple):
    """The range of an exchange's flux over the states that are as good as the one that was chosen."""

    reaction: str
    low: float
    high: float


@dataclass(frozen=True)
class State:
    """A flux for each reaction that runs; a negative one runs backwards.

    `external` is the paper's column F: what the outside supplies of each molecule (negative: takes away).
    `unbalanced` names those in it that are not external molecules. `orders` is each molecule's turnover.
    `exchange` is what a reaction runs in both directions on top of its net flux, where that was given.
    A simulated state says `how` it was taken, has the `conditions` that repeat it as JSON values, and may
    have the `window` of time that it covers.
    """

    name: str
    origin: Origin
    fluxes: Mapping[str, Amount]
    external: Mapping[str, Amount]
    orders: Mapping[str, Amount]
    unbalanced: tuple[str, ...] = ()
    objective: float | None = None
    ties: tuple[Tie, ...] = ()
    exchange: Mapping[str, Amount] = field(default_factory=dict)
    how: str | None = None
    conditions: Mapping[str, Any] = field(default_factory=dict)
    window: tuple[float, float] | None = None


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
    """One reacton's flow in a state, with carriers set aside. At each molecule, in equals out.

    `solvents` maps each molecule that is part of a solvent to the one that stands for that solvent in a
    trace.
    """

    reacton: str
    flows: tuple[Flow, ...]
    entries: tuple[Crossing, ...]
    exits: tuple[Crossing, ...]
    solvents: Mapping[str, str] = field(default_factory=dict)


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


class Pass(NamedTuple):
    """The part of what a trace reaches that has been in one molecule, however often."""

    molecule: str
    flow: float
    share: float


class Doubt(NamedTuple):
    """The share of a traced flow that takes an inferred transfer of one reaction."""

    reaction: str
    share: float


@dataclass(frozen=True)
class Trace:
    """Where a reacton goes from some molecules or, `backward`, where it comes from. Largest first.

    `flow` is what is traced. `fates` are where it leaves the network (backward: enters). `released` splits
    them by the reaction that last made that substance (backward: by which it last left it), transport aside.
    `reached` is what gets to the `targets`, or with none to the fates. `likeliest` are its most probable
    routes, `unlisted` is the share of the flow on all its others, and `passes` says how much of it has been
    in each molecule. `routes` is one split of it that adds up, as in the paper. `inferred` is the share that
    takes an inferred transfer, and `doubts` names those. With no state there are only `routes`, and the flows
    are None.

    A trace of one `position` says what share `lost` its position, in which reactions the map has `ties`, and
    whether `exchange` fluxes were given. `atoms` has the molecule, position and share of its fates.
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
    likeliest: tuple[Route, ...] = ()
    unlisted: float | None = None
    passes: tuple[Pass, ...] = ()
    doubts: tuple[Doubt, ...] = ()
    position: int | None = None
    lost: float | None = None
    ties: tuple[str, ...] = ()
    exchange: bool | None = None
    atoms: tuple[tuple[str, int | None, float], ...] = ()
