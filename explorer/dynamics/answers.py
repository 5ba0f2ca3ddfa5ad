"""What the questions `pathways` and `cores` return."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from explorer.model.network import equation
from explorer.model.numbers import Amount, Number, magnitude


class Carried(NamedTuple):
    """The reactons, by id, that go `round` in some reactions, and those that pass `through` them."""

    round: tuple[str, ...]
    through: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Pathway:
    """Reactions that together leave the inner molecules as they were, and of which no part does so alone.

    `reactions` says how often each runs (negative: backwards), and `net` what they add up to. They run
    `rate` times in a unit of time, which accounts for a `share` of the total.
    """

    reactions: Mapping[str, Amount]
    net: Mapping[str, Amount]
    rate: float
    share: float
    reactons: Carried


@dataclass(frozen=True)
class Pathways:
    """The pathways of the loss or the production of a `family` of molecules, largest first.

    Each pathway's rate times its change in the family adds up, with the `unexplained` rest, to the `total`.
    `outside` gives the reason for each steady molecule that was not taken as `inner`. `names` has the name
    of each reacton that is mentioned.
    """

    kind: Literal["loss", "production"]
    family: tuple[str, ...]
    total: float
    unexplained: float
    inner: tuple[str, ...]
    outside: Mapping[str, str]
    pathways: tuple[Pathway, ...]
    names: Mapping[str, str]
    notes: tuple[str, ...] = ()

    @property
    def question(self) -> str:
        """What was asked, as it is stored: `loss of O + O3`."""
        return f"{self.kind} of {' + '.join(sorted(self.family))}"

    @property
    def unexplained_share(self) -> float:
        """What the pathways' shares leave of 1."""
        return self.unexplained / self.total if self.total else 0.0


@dataclass(frozen=True, slots=True)
class Core:
    """A minimal autocatalytic set: `reactions[i]` uses `molecules[i]`, and no other of them.

    At the rates of the `proof` (negative: backwards), the `net` reaction makes more of every one. It
    `needs` the molecules that it uses up and that are no food. In a state, `rate` is the flux of its slowest
    step, and it outgrows its losses if its `gain` is over 1.
    """

    id: str
    molecules: tuple[str, ...]
    reactions: tuple[str, ...]
    proof: Mapping[str, int]
    net: Mapping[str, Number]
    needs: tuple[str, ...]
    rate: float | None
    gain: float | None
    reactons: Carried


class Relation(NamedTuple):
    """Two cores `compete` for some molecules, `a` `feeds` them to `b`, or they `destroy` each other.

    `through` has those molecules or, for the last, the reactions.
    """

    a: str
    b: str
    kind: Literal["compete", "feeds", "destroy"]
    through: tuple[str, ...]


@dataclass(frozen=True)
class Cores:
    """The autocatalytic cores on some `food`: the fastest first, and then those that need least.

    Every core of up to `size` molecules is listed. The list is `complete` if that is all that was asked for,
    and `larger` says whether larger cores may exist. With `running`, only reactions that run were searched.
    The `relations` are those among the first `related` cores. `names` has the name of each reacton that is
    mentioned.
    """

    food: tuple[str, ...]
    complete: bool
    size: int
    larger: bool
    running: bool
    cores: tuple[Core, ...]
    relations: tuple[Relation, ...]
    related: int
    names: Mapping[str, str]
    notes: tuple[str, ...] = ()


def net_equation(net: Mapping[str, Amount]) -> str:
    """Write a net reaction.

    >>> net_equation({"O": -1, "O2": 2, "O3": -1})
    'O + O3 -> 2 O2'
    """
    return equation({m: -n for m, n in net.items() if n < 0}, {m: n for m, n in net.items() if n > 0})


def rate_sum(rates: Mapping[str, Amount]) -> str:
    """Write how often some reactions run.

    >>> rate_sum({"R1": 2, "R2": -1})
    '2 R1 + R2 (backwards)'
    """
    directed = {key if n > 0 else f"{key} (backwards)": magnitude(n) for key, n in rates.items() if n}
    return equation(directed, {}, arrow="")
