"""Ties: how far the exchanges differ among the states that are as good as the parsimonious one.

Those states have the same objective and the same total flux. They form a face that leaves little freedom, so
each further program takes a few steps from the last solution.
"""

import random
from collections.abc import Mapping

import numpy as np

from explorer.model.flow import Tie
from explorer.model.network import Network
from explorer.model.numbers import show
from explorer.model.wording import counted, listing
from explorer.states.flux_program import Face
from explorer.states.optimal import Optimum

_MOVED = 1e-6
"""An exchange has moved if it differs by this share of the largest exchange."""

_BOOKKEEPING = 631
"""The SBO term of pseudo-reactions, such as those that draw on a protein pool."""

Fluxes = dict[str, float]
Terms = Mapping[str, float]


class _StuckError(Exception):
    """The solver gave no answer that holds in the model."""


def find_ties(network: Network, best: Optimum) -> tuple[tuple[Tie, ...], list[Fluxes], list[str]]:
    """Return the ties around the `best` state of a `network`, widest first, their states, and any warning.

    The states are those at the ends of the ranges, and differ from `best` and from each other. This uses up
    the program of `best`.
    """
    crossings = _crossings(network)
    scale = max((abs(_sum(terms, best.fluxes)) for terms in crossings), default=0.0)
    least = _MOVED * (scale or max(map(abs, best.fluxes.values())))
    face = _Equals(best)
    try:
        moving = _moving(face, [terms for terms in crossings if face.can_change(terms)], least)
        reactions = sorted({reaction for terms in moving for reaction in terms})
        ends = {r: [face.end(r, sign) for sign in (-1, 1)] for r in reactions}
    except _StuckError:
        return (), [], ["The solver could not tell whether equally good states have other exchanges."]
    ties = [Tie(r, low.get(r, 0.0), high.get(r, 0.0)) for r, (low, high) in ends.items()]
    ties = sorted((t for t in ties if t.high - t.low > least), key=lambda t: -round((t.high - t.low) / least))
    states = [best.fluxes]
    for state in (end for tie in ties for end in ends[tie.reaction]):
        if all(any(abs(state.get(r, 0) - seen.get(r, 0)) > least for r, _, _ in ties) for seen in states):
            states.append(state)
    return tuple(ties), states[1:], []


def tie_warning(ties: tuple[Tie, ...]) -> str:
    """Tell the user of some `ties`, with their ranges."""
    ranges = listing(f"{reaction} from {_ends(low, high)}" for reaction, low, high in ties)
    return (
        f"Equally good states differ in {counted(len(ties), 'exchange')}, and this is one of them: {ranges}. "
        "Settle it with --bound, or store the extremes with `reactons load --alternatives N`."
    )


def _ends(low: float, high: float) -> str:
    digits = next((n for n in range(4, 10) if show(low, n) != show(high, n)), 10)
    return f"{show(low, digits)} to {show(high, digits)}"


def _crossings(network: Network) -> list[Terms]:
    """What crosses the boundary: the flux of each one-sided reaction, and each external molecule's change."""
    outer: dict[str, dict[str, float]] = {
        m.id: {} for m in network.molecules if m.external and not m.implicit
    }
    crossings: list[Terms] = []
    for reaction in sorted(network.reactions, key=lambda reaction: reaction.id):
        if not (reaction.reactants and reaction.products) and reaction.sbo != _BOOKKEEPING:
            crossings.append({reaction.id: 1.0})
        elif outer:
            for id, n in reaction.net.items():
                if id in outer:
                    outer[id][reaction.id] = float(n)
    return crossings + [outer[id] for id in sorted(outer)]


def _sum(terms: Terms, fluxes: Fluxes) -> float:
    return sum(n * fluxes.get(reaction, 0.0) for reaction, n in terms.items())


class _Equals:
    """The states that are as good as `best`."""

    def __init__(self, best: Optimum) -> None:
        self.best = best
        model, program, x = best.model, best.program, best.values
        face = Face.of(program, [*model.rows, *best.face.rows], x)
        face.impose(program)
        self._held = face.held.keys() | best.face.held.keys()
        self._seen = [best.fluxes]
        program.set_costs(dict.fromkeys(range(len(x)), 0.0))
        program.set_options(solver="simplex", simplex_strategy=4)  # primal, since only the costs change

    def can_change(self, terms: Terms) -> bool:
        """Whether any reaction in `terms` is not held where it is."""
        return not all(j in self._held for key in terms for j in self.best.model.places.get(key, ()))

    def end(self, reaction: str, sign: int) -> Fluxes:
        """Return a state at one end of a reaction's range. One that was seen at its bound will do."""
        bound = self.best.model.system.limits[reaction][sign > 0]
        seen = (state for state in self._seen if state.get(reaction, 0.0) == bound)
        return next(seen, None) or self.furthest({reaction: sign})

    def furthest(self, terms: Terms) -> Fluxes:
        """Return the state in which the sum of `terms` is greatest."""
        model, program = self.best.model, self.best.program
        weights = model.weights(terms)
        largest = float(np.max(np.abs(weights), initial=0))
        costs = {j: -float(weights[j]) / largest for j in np.flatnonzero(weights).tolist()}
        program.set_costs(costs)
        found = program.solve()
        program.set_costs(dict.fromkeys(costs, 0.0))
        if found.status != "optimal" or model.fault(found.values):
            raise _StuckError
        self._seen.append(model.fluxes(found.values))
        return self._seen[-1]


def _moving(face: _Equals, crossings: list[Terms], least: float) -> list[Terms]:
    """Push a random mix of the crossings both ways, and again without those that moved, until none does."""
    rng = random.Random(0)
    moving: list[Terms] = []
    while crossings:
        mix: dict[str, float] = {}
        for terms in crossings:
            weight = rng.choice((-1, 1)) * rng.uniform(1, 2)
            for reaction, n in terms.items():
                mix[reaction] = mix.get(reaction, 0.0) + weight * n
        one, other = (face.furthest({r: sign * n for r, n in mix.items()}) for sign in (-1, 1))
        moved = [abs(_sum(terms, one) - _sum(terms, other)) > least for terms in crossings]
        if not any(moved):
            break
        moving += [terms for terms, did in zip(crossings, moved, strict=True) if did]
        crossings = [terms for terms, did in zip(crossings, moved, strict=True) if not did]
    return moving
