"""Confirming that a cycle is autocatalytic.

The paper's sign is a cycle coupled to a linear flux of the same reacton, but plain catalysis shows that too.
The proof is a positive rate for each of the cycle's reactions, with those that feed its side products back,
at which more is made of every molecule on the cycle and no side product is used up. A molecule counts as
made only where it descends from the cycle: one that falls out of a co-substrate is a supply, not growth.
"""

from collections import defaultdict
from collections.abc import Mapping

from explorer.algebra.growth import growth_rates
from explorer.algebra.vectors import combine
from explorer.flows.split import Walk
from explorer.model.flow import Autocatalysis, Flow, FlowGraph, State
from explorer.model.network import Molecule, Network, Reaction
from explorer.model.numbers import Number, exact, magnitude
from explorer.model.reacton import Basis, Reacton

_FEED_STEPS = 6
"""The most reactions by which a side product is followed back to the cycle."""

_MEDIUM = {"O", "CO3", "N", "O4P", "O7P2"}
"""Water, carbonate, ammonia, phosphate and diphosphate, less their hydrogens."""


def medium(network: Network) -> set[str]:
    """Return the molecules that are everywhere in a cell, so that making more of them catalyses nothing."""
    return {molecule.id for molecule in network.molecules if _is_medium(molecule)}


def _is_medium(molecule: Molecule) -> bool:
    if molecule.implicit or molecule.formula is None:
        return molecule.implicit
    heavy = "".join(f"{symbol}{n if n != 1 else ''}" for symbol, n in molecule.formula.atoms if symbol != "H")
    hydrogens = molecule.formula.count("H")
    if not heavy:  # a proton, but not the radical H
        return hydrogens == 1 and (molecule.charge == 1 or bool(molecule.compartment))
    if heavy == "CO2":  # and not formate
        return hydrogens == 0
    return heavy in _MEDIUM and hydrogens >= {"O": 2, "N": 3}.get(heavy, 0)


class Prover:
    """Proves the cycles of one reacton. `cargo` is its flow `whole` with the carriers set aside."""

    def __init__(
        self,
        basis: Basis,
        state: State,
        reacton: Reacton,
        whole: FlowGraph,
        cargo: FlowGraph,
        medium: set[str],
    ) -> None:
        self._reactions, self._fluxes, self._counts = basis.network.reaction, state.fluxes, reacton.counts
        self._full = {
            f[:3]: f for f in whole.flows if f.reaction not in basis.opened and f.target not in medium
        }
        self._given: dict[str, list[Flow]] = defaultdict(list)
        for f in self._full.values():
            self._given[f.reaction].append(f)
        self._onward: dict[str, list[Flow]] = defaultdict(list)
        for f in sorted(cargo.flows, key=lambda f: -f.flow):
            if f[:3] in self._full and 2 * f.flow > self._full[f[:3]].flow:
                self._onward[f.source].append(f)

    def prove(self, cycle: Walk, carrier: bool) -> Autocatalysis | None:
        """Return the proof, or None. A cycle through an open reaction or through the medium has none."""
        for step in cycle.steps:
            if step[:3] not in self._full or not (carrier or self._is_cargo(step)):
                return None
        ring, own = set(cycle.molecules), set(cycle.reactions)
        sides = (
            f for m in cycle.molecules for f in self._onward[m] if f.reaction in own and f.target not in ring
        )
        back = [f for side in sides for f in self._way_back(side.target, ring, own)]
        core = ring | {f.source for f in back}
        columns = {r: self._descent(r, core) for r in sorted(own | {f.reaction for f in back})}
        if all(sum(column.values()) <= 0 for column in columns.values()):
            return None  # no reaction adds to the number of these molecules
        rates = growth_rates(columns, own, ring, core)
        if rates is None:
            return None
        signed: dict[str, Number] = {r: n if self._fluxes[r] > 0 else -n for r, n in rates.items()}
        net = combine((rate, self._reactions[r].net) for r, rate in signed.items())
        return Autocatalysis(signed, {molecule: exact(n) for molecule, n in sorted(net.items())})

    def _is_cargo(self, step: Flow) -> bool:
        """Whether most of a step's flow is on no carrier cycle."""
        return any(f[:3] == step[:3] for f in self._onward[step.source])

    def _sides(self, reaction: Reaction) -> tuple[Mapping[str, Number], Mapping[str, Number]]:
        """What a reaction uses and what it makes, in the direction in which it runs."""
        return reaction.sides(self._fluxes[reaction.id])

    def _descent(self, reaction: str, core: set[str]) -> dict[str, Number]:
        """A reaction's change in the core's molecules, with only the products that descend from them."""
        used, made = self._sides(self._reactions[reaction])
        column = {molecule: -n for molecule, n in used.items() if molecule in core}
        for molecule in {f.target for f in self._given[reaction] if f.source in core} & core:
            # A cofactor that comes back, as AMP does to ADP, was not made here.
            fed = (f for f in self._given[reaction] if f.target == molecule and f.source not in core)
            returned = sum(used[f.source] for f in fed if not self._is_cargo(f))
            column[molecule] = column.get(molecule, 0) + made[molecule] - returned
        return column

    def _way_back(self, side: str, ring: set[str], own: set[str]) -> tuple[Flow, ...]:
        """The shortest chain of other reactions that takes a side product to the cycle, if any."""
        trails: dict[str, tuple[Flow, ...]] = {side: ()}
        queue = [side]
        for molecule in queue:
            for f in self._onward.get(molecule, ()):
                if f.target not in trails and f.reaction not in own and self._feeds(f):
                    trails[f.target] = (*trails[molecule], f)
                    if f.target in ring:
                        return trails[f.target]
                    if len(trails[f.target]) < _FEED_STEPS:
                        queue.append(f.target)
        return ()

    def _feeds(self, f: Flow) -> bool:
        """Whether a step brings at least half of what it makes: fixing CO2 feeds nothing back."""
        made = self._sides(self._reactions[f.reaction])[1][f.target] * self._counts[f.target]
        return 2 * f.flow >= 0.99 * made * magnitude(self._fluxes[f.reaction])
