"""Carrier cycles, on which a whole cofactor goes round.

They are found once for all reactons, and from what each step moves rather than from conservation, so a
cofactor stays a carrier when the network also makes or spends some of it.
"""

import itertools
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from explorer.algebra.vectors import quotient
from explorer.flows.cofactors import LARGE, SKELETON, is_cofactor
from explorer.flows.split import Walk, cycle, minus
from explorer.model.flow import Flow, FlowGraph
from explorer.model.numbers import Amount, Number, magnitude
from explorer.model.reacton import Basis, Transfer

Step = tuple[str, str, str]
"""A source, a target and a reaction, in the direction in which it runs."""

Group = tuple[tuple[str, Number], ...]
"""The skeleton that a step moves from one molecule to another."""


class Round(NamedTuple):
    """A carrier cycle, with the share of each step's molecules that are on it."""

    steps: tuple[Step, ...]
    shares: tuple[Amount, ...]


Rounds = Mapping[Step, list[tuple[int, Round]]]
"""Each carrier cycle, with its place in their order, under its first step."""


def find_rounds(basis: Basis, transfers: Sequence[Transfer], fluxes: Mapping[str, Amount]) -> Rounds:
    """Find the carrier cycles of a state: the largest cofactor first, and its shortest cycles first."""
    parts, carries = _skeleton_parts(basis)
    moved: dict[Step, dict[str, Number]] = defaultdict(dict)
    turnover: dict[Step, Amount] = {}
    for part, reaction_id, source, target, count, _ in transfers:
        if part in parts:
            flux, reaction = fluxes[reaction_id], basis.network.reaction[reaction_id]
            step = (source, target, reaction_id) if flux > 0 else (target, source, reaction_id)
            molecules = min(reaction.reactants[source], reaction.products[target])
            moved[step][part] = quotient(count, molecules)
            turnover[step] = molecules * magnitude(flux)

    seeds: dict[Group, list[Step]] = defaultdict(list)
    onward: dict[str, dict[str, list[Step]]] = defaultdict(lambda: defaultdict(list))
    between: dict[tuple[str, str], list[Step]] = defaultdict(list)
    for step in sorted(moved, key=lambda step: (-turnover[step], step)):
        between[step[:2]].append(step)
        for part in moved[step]:
            onward[part][step[0]].append(step)
        seeds[tuple(sorted(moved[step].items()))].append(step)
    left = {step: {part: n * turnover[step] for part, n in group.items()} for step, group in moved.items()}

    rounds: dict[Step, list[tuple[int, Round]]] = defaultdict(list)
    places = itertools.count()
    for group in sorted(filter(carries, seeds), key=lambda group: (-sum(n for _, n in group), group)):

        def is_free(step: Step, group: Group = group) -> bool:
            return all(moved[step].get(part, 0) >= n and left[step][part] for part, n in group)

        rarest = min((onward[part] for part, _ in group), key=len)  # a free step moves every part
        for steps in _loops(seeds[group], rarest, between, is_free):
            rate = min(_ratio(left[step][part], n) for step in steps for part, n in group)
            for step in steps:
                for part, n in group:
                    left[step][part] = minus(left[step][part], rate * n, moved[step][part] * turnover[step])
            shares = tuple(_ratio(rate, turnover[step]) for step in steps)
            rounds[steps[0]].append((next(places), Round(steps, shares)))
    return rounds


def set_aside(graph: FlowGraph, rounds: Rounds) -> tuple[list[Walk], FlowGraph]:
    """Take the carrier cycles out of one reacton's flow. Return them, and the flow that remains."""
    flows = {(f.source, f.target, f.reaction): f for f in graph.flows}
    left = {step: f.flow for step, f in flows.items()}
    cycles: dict[tuple[Flow, ...], Amount] = {}
    for _, (steps, shares) in sorted(found for step in flows for found in rounds.get(step, ())):
        if not all(left.get(step) for step in steps):
            continue
        flow = min(
            min(left[step], share * flows[step].flow) for step, share in zip(steps, shares, strict=True)
        )
        for step in steps:
            left[step] = minus(left[step], flow, flows[step].flow)
        loop = cycle(flow, [flows[step] for step in steps]).steps
        cycles[loop] = cycles.get(loop, 0) + flow
    remaining = tuple(
        f if left[step] is f.flow else f._replace(flow=left[step]) for step, f in flows.items() if left[step]
    )
    walks = [Walk(flow, loop) for loop, flow in cycles.items()]
    return walks, FlowGraph(graph.reacton, remaining, graph.entries, graph.exits)


def _skeleton_parts(basis: Basis) -> tuple[set[str], Callable[[Group], bool]]:
    """Return the reactons that make up a skeleton, and a test of whether a group of them is a cofactor."""
    elements = [element for element in basis.elements if element.id in SKELETON]
    if any(element.id == "C" for element in elements):
        wholes = {
            tuple(sorted((part.id, part.counts[molecule]) for part in elements if molecule in part.counts))
            for molecule in basis.network.molecule
        }

        def carries(group: Group) -> bool:
            return is_cofactor(dict(group)) and (group in wholes or dict(group)["C"] >= LARGE)

        return {element.id for element in elements}, carries
    groups = [reacton for reacton in basis.reactons if reacton.kind == "group"]
    pools = {reacton.id for reacton in groups if reacton.closed}
    return {reacton.id for reacton in groups}, lambda group: any(
        part in pools or n >= LARGE for part, n in group
    )


def _loops(
    seeds: Sequence[Step],
    onward: Mapping[str, list[Step]],
    between: Mapping[tuple[str, str], list[Step]],
    is_free: Callable[[Step], bool],
) -> Iterator[tuple[Step, ...]]:
    """Yield free cycles through the seeds, those of one or two steps first. The caller fills each one."""
    for seed in seeds:
        home, start, _ = seed
        for back in [seed] if home == start else between.get((start, home), ()):
            if is_free(seed) and is_free(back):
                yield (seed,) if back is seed else (seed, back)

    free: dict[str, list[Step]] = {}

    def leaving(molecule: str) -> list[Step]:
        """A step that is full stays so, and is looked at no more."""
        free[molecule] = list(filter(is_free, free.get(molecule, onward.get(molecule, ()))))
        return free[molecule]

    for seed in seeds:
        while is_free(seed) and (loop := _shortest_loop(seed, leaving, between, is_free)):
            yield loop


def _shortest_loop(
    seed: Step,
    leaving: Callable[[str], list[Step]],
    between: Mapping[tuple[str, str], list[Step]],
    is_free: Callable[[Step], bool],
) -> tuple[Step, ...] | None:
    home, start, _ = seed
    trails: dict[str, tuple[Step, ...]] = {start: (seed,)}
    queue = [start]
    for molecule in queue:
        if last := next(filter(is_free, between.get((molecule, home), ())), None):
            return (*trails[molecule], last)
        for step in leaving(molecule):
            if step[1] not in trails:
                trails[step[1]] = (*trails[molecule], step)
                queue.append(step[1])
    return None


def _ratio(top: Amount, bottom: Amount) -> Amount:
    if isinstance(top, float) or isinstance(bottom, float):
        return top / bottom
    return quotient(top, bottom)
