"""Confirming that a cycle is autocatalytic.

The paper's sign is a cycle coupled to a linear flux of the same reacton, but plain catalysis shows that too.
The proof is a positive rate for each of the cycle's reactions, with those that feed its side products back,
at which more is made of every molecule on the cycle and no side product is used up.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction

from explorer.flows.lp import rate_program
from explorer.flows.split import Walk
from explorer.model.flow import Autocatalysis, Flow, FlowGraph, State
from explorer.model.network import Molecule
from explorer.model.numbers import Number, exact, magnitude
from explorer.model.reacton import Basis, Reacton

_FEED_STEPS = 6
"""The most reactions by which a side product is followed back to the cycle."""


class Prover:
    """Proves cycles of one state, and remembers the answers, since reactons share cycles."""

    def __init__(self, basis: Basis, state: State) -> None:
        self._network, self._opened, self._fluxes = basis.network, basis.opened, state.fluxes
        self._solvent = {molecule.id for molecule in basis.network.molecules if _is_solvent(molecule)}
        self._columns: dict[str, dict[str, Number]] = {}
        self._known: dict[tuple[frozenset[str], ...], Autocatalysis | None] = {}

    def prove(
        self,
        cycles: Sequence[Walk],
        linear: Sequence[Walk],
        reacton: Reacton,
        whole: FlowGraph,
        cargo: FlowGraph,
    ) -> list[Autocatalysis | None]:
        """Return a proof, or None, for each cycle. `cargo` is the flow `whole` with carriers set aside."""
        coupled = {step.reaction for walk in linear for step in walk.steps}
        if not (cycles and coupled):
            return [None] * len(cycles)
        full = {f[:3]: f.flow for f in whole.flows}
        onward: dict[str, list[Flow]] = defaultdict(list)
        for f in sorted(cargo.flows, key=lambda f: -f.flow):
            if 2 * f.flow > full[f[:3]] and f.reaction not in self._opened and f.target not in self._solvent:
                onward[f.source].append(f)

        def feeds(f: Flow) -> bool:
            """Whether the step brings at least half of what it makes: fixing CO2 feeds nothing back."""
            made = self._column(f.reaction).get(f.target, 0) * reacton.counts[f.target]
            return 2 * f.flow >= 0.999 * made * magnitude(self._fluxes[f.reaction])

        proofs: list[Autocatalysis | None] = []
        for walk in cycles:
            ring, own = frozenset(walk.molecules), frozenset(walk.reactions)
            if own.isdisjoint(coupled) or ring & self._solvent or not own.isdisjoint(self._opened):
                proofs.append(None)
                continue
            sides = [
                f.target
                for m in walk.molecules
                for f in onward[m]
                if f.reaction in own and f.target not in ring
            ]
            back = [f for side in sides for f in _way_back(side, ring, own, onward, feeds)]
            key = (ring, own, frozenset(f.source for f in back), frozenset(f.reaction for f in back))
            if key not in self._known:
                self._known[key] = self._proof(*key)
            proofs.append(self._known[key])
        return proofs

    def _column(self, reaction: str) -> dict[str, Number]:
        """A reaction's net change in the direction in which it runs."""
        if reaction not in self._columns:
            sign = 1 if self._fluxes[reaction] > 0 else -1
            self._columns[reaction] = {m: sign * n for m, n in self._network.reaction[reaction].net.items()}
        return self._columns[reaction]

    def _proof(
        self, ring: frozenset[str], own: frozenset[str], sides: frozenset[str], feeders: frozenset[str]
    ) -> Autocatalysis | None:
        core = ring | sides
        columns = {r: {m: n for m, n in self._column(r).items() if m in core} for r in sorted(own | feeders)}
        if all(sum(column.values()) <= 0 for column in columns.values()):
            return None  # no reaction adds to the number of these molecules
        ranges = [(float(reaction in own), math.inf) for reaction in columns]
        gains = {molecule: (float(molecule in ring), math.inf) for molecule in sorted(core)}
        least = rate_program([1.0] * len(columns), ranges, list(columns.values()), gains).solve()
        if least.status != "optimal":
            return None
        fractions = {
            r: Fraction(v).limit_denominator(10**6) for r, v in zip(columns, least.values, strict=True)
        }
        scale = math.lcm(*(rate.denominator for rate in fractions.values()))
        rates = {r: int(rate * scale) for r, rate in fractions.items() if rate > 0}
        net: dict[str, Number] = defaultdict(int)
        for reaction, rate in rates.items():
            for molecule, n in self._column(reaction).items():
                net[molecule] += rate * n
        if any(net[m] <= 0 for m in ring) or any(net[m] < 0 for m in sides) or not own <= rates.keys():
            return None
        return Autocatalysis(
            {r: rate if self._fluxes[r] > 0 else -rate for r, rate in rates.items()},
            {molecule: exact(n) for molecule, n in sorted(net.items()) if n},
        )


def _way_back(
    side: str,
    ring: frozenset[str],
    own: frozenset[str],
    onward: Mapping[str, list[Flow]],
    feeds: Callable[[Flow], bool],
) -> tuple[Flow, ...]:
    """Return the shortest chain of other reactions that takes a side product to the cycle, if any."""
    trails: dict[str, tuple[Flow, ...]] = {side: ()}
    queue = [side]
    for molecule in queue:
        for f in onward.get(molecule, ()):
            if f.target not in trails and f.reaction not in own and feeds(f):
                trails[f.target] = (*trails[molecule], f)
                if f.target in ring:
                    return trails[f.target]
                if len(trails[f.target]) < _FEED_STEPS:
                    queue.append(f.target)
    return ()


def _is_solvent(molecule: Molecule) -> bool:
    """Water and protons are everywhere, so making more of them catalyses nothing."""
    formula = str(molecule.formula)
    return (
        molecule.implicit
        or formula == "H2O"
        or (formula == "H" and (molecule.charge == 1 or bool(molecule.compartment)))
    )
