"""The isotopic steady state of a set of steps: enrichments by one sparse solve, and masses by EMUs.

An elementary metabolite unit (EMU) is a set of one molecule's carbons. Its mass distribution is the mean, by
flow, over the steps that make it, and where a step joins several units it is their convolution. So the units
of one size form a linear system that needs only smaller ones. Carbons that no tracer reaches are independent
of all others, and are left out of the units.

Reference: Antoniewicz, Kelleher and Stephanopoulos, Metab. Eng. 9:68 (2007).
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache, reduce
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from explorer.atoms.steps import Part, Step, Steps, links, reached
from explorer.model.atoms import Atom

Vector = NDArray[np.float64]
Unit = tuple[str, tuple[int, ...]]
"""A molecule, and some of its positions in rising order."""

Tracers = Mapping[str, Mapping[str, float]]


class _Origin(NamedTuple):
    """One way of making a unit: from these `units`, with the remaining carbons fed or unknown."""

    flow: float
    units: tuple[Unit, ...]
    fed: tuple[Unit, ...]


class Isotopes:
    """What `tracers` make of the molecules in `steps`, where other carbon is 13C with the chance `base`."""

    def __init__(self, steps: Steps, tracers: Tracers, base: float) -> None:
        self._tracers, self._base, self._reservoirs = tracers, base, steps.reservoirs
        self._fed = steps.fed
        self._makers: dict[str, list[tuple[Step, Part]]] = defaultdict(list)
        self._inflow: dict[str, float] = defaultdict(float)
        self._flows: list[tuple[Atom, Atom, float]] = []
        self._gains: dict[Atom, Vector] = defaultdict(lambda: np.zeros(2))
        self._uses: list[tuple[str, Atom, float]] = []
        for step in steps.steps:
            self._add(step)
        onward: dict[Atom, list[Atom]] = defaultdict(list)
        for source, target, _ in self._flows:
            onward[source].append(target)
        self._labelled = reached((atom for atom, gain in self._gains.items() if gain[0]), onward)
        self.supplied = {molecule for molecule, _ in reached(list(self._gains), onward)}
        self._shares = self._solve_positions(reached((a for a, g in self._gains.items() if g.any()), onward))
        self._onward = onward

    def _add(self, step: Step) -> None:
        """Note what a step makes. A reservoir that is fed takes nothing back."""
        kept = [
            p
            for p in step.made
            if step.feed or p.molecule not in self._reservoirs or p.molecule not in self._fed
        ]
        for part in kept:
            self._makers[part.molecule].append((step, part))
            self._inflow[part.molecule] += part.flow
        for source, target, flow in links(step._replace(made=tuple(kept))):
            if target is None:
                continue
            if source is None and not step.feed:
                self._gains[target][1] += flow
            elif source is None or source[0] in self._reservoirs:
                self._gains[target][0] += flow * self._tracer_share(source or target)
            else:
                self._flows.append((source, target, flow))
            if source and step.reaction:
                self._uses.append((step.reaction, source, flow))

    def _tracer_share(self, atom: Atom) -> float:
        return sum(n for pattern, n in self._tracers.get(atom[0], {}).items() if pattern[atom[1] - 1] == "1")

    def _solve_positions(self, atoms: set[Atom]) -> dict[Atom, Vector]:
        index = {atom: i for i, atom in enumerate(sorted(atoms))}
        gains = np.array([self._gains.get(atom, np.zeros(2)) for atom in index])
        flows = [(index[b], index[a], flow) for a, b, flow in self._flows if a in index]
        return dict(zip(index, _solve([self._inflow[m] for m, _ in index], flows, gains), strict=True))

    def enrichment(self, atom: Atom) -> float:
        """Return the chance that an atom is 13C."""
        share = float(self._shares[atom][0]) if atom in self._shares else 0.0
        return share + (1 - share) * self._base

    def lost(self, atom: Atom) -> float:
        """Return the share of an atom that came through a step with no map."""
        return float(self._shares[atom][1]) if atom in self._shares else 0.0

    def taken(self, molecules: Iterable[str]) -> dict[str, float]:
        """Return the flow of label through each reaction that lies on its way to some `molecules`."""
        back: dict[Atom, list[Atom]] = defaultdict(list)
        for source, target, _ in self._flows:
            back[target].append(source)
        wanted = set(molecules)
        upstream = reached((atom for atom in self._labelled if atom[0] in wanted), back)
        feeding = {source for atom in upstream for source in back[atom]} | {
            atom for atom in self._labelled if atom[0] in self._reservoirs
        }
        makes = {step.reaction for molecule in {m for m, _ in upstream} for step, _ in self._makers[molecule]}
        flows: dict[str, float] = defaultdict(float)
        for reaction, source, flow in self._uses:
            if reaction in makes and source in feeding and source in self._labelled:
                flows[reaction] += flow * float(self._shares[source][0])
        return flows

    def masses(self, sizes: Mapping[str, int]) -> dict[str, Vector]:
        """Return the shares of M+0, M+1 and so on for some molecules, given with their numbers of carbons."""
        wholes = {m: self._unit(m, range(1, size + 1)) for m, size in sizes.items()}
        origins: dict[Unit, list[_Origin]] = {}
        queue = [unit for unit in wholes.values() if unit[1]]
        for unit in queue:
            if unit not in origins:
                origins[unit] = list(self._origins(unit))
                queue += [part for origin in origins[unit] for part in origin.units if part not in origins]
        by_size: dict[int, list[Unit]] = defaultdict(list)
        for unit in origins:
            by_size[len(unit[1])].append(unit)
        known: dict[Unit, Vector] = {}
        for size, units in sorted(by_size.items()):
            index = {unit: i for i, unit in enumerate(units)}
            flows, gains = [], np.zeros((len(units), size + 1))
            for unit, i in index.items():
                for flow, parts, fed in origins[unit]:
                    if parts and parts[0] in index:
                        flows.append((i, index[parts[0]], flow))
                    else:
                        gains[i] += flow * self._joined(
                            [*map(known.__getitem__, parts), *map(self._feed, fed)], size
                        )
            known.update(zip(units, _solve([self._inflow[m] for m, _ in units], flows, gains), strict=True))
        return {m: self._joined([known[unit]] if unit[1] else [], sizes[m]) for m, unit in wholes.items()}

    def _unit(self, molecule: str, positions: Iterable[int]) -> Unit:
        return molecule, tuple(p for p in positions if (molecule, p) in self._labelled)

    def _origins(self, unit: Unit) -> Iterator[_Origin]:
        for step, part in self._makers[unit[0]]:
            if step.feed:
                yield _Origin(part.flow, (), (unit,))
                continue
            for share, pieces in _pieces({part.marks[p - 1] for p in unit[1]} - {0}, step.used):
                inner = [self._unit(*piece) for piece in pieces if piece[0] not in self._reservoirs]
                fed = tuple(piece for piece in pieces if piece[0] in self._reservoirs)
                yield _Origin(part.flow * share, tuple(piece for piece in inner if piece[1]), fed)

    def _feed(self, unit: Unit) -> Vector:
        molecule, positions = unit
        patterns = self._tracers.get(molecule, {})
        mixed = max(0.0, 1 - sum(patterns.values())) * _natural(len(positions), self._base)
        for pattern, fraction in patterns.items():
            heavy = sum(pattern[p - 1] == "1" for p in positions)
            mixed[heavy:] += fraction * _natural(len(positions) - heavy, self._base)
        return mixed

    def _joined(self, parts: Sequence[Vector], size: int) -> Vector:
        """Convolve some distributions, and fill up to `size` with carbons that no tracer reaches."""
        rest = size - sum(len(part) - 1 for part in parts)
        return reduce(np.convolve, [*parts, _natural(rest, self._base)] if rest or not parts else parts)


def _pieces(marks: set[int], used: Sequence[Part]) -> Iterator[tuple[float, tuple[Unit, ...]]]:
    """Yield each way in which the reactants supply some marks, with its chance."""
    first = min(marks, default=0)
    holders = [part for part in used if first in part.marks]
    if not marks:
        yield 1.0, ()
    elif not holders:
        yield from _pieces(marks - {first}, used)
    else:
        whole = sum(part.flow for part in holders)
        for part in holders:
            piece = part.molecule, tuple(p for p, mark in enumerate(part.marks, 1) if mark in marks)
            for share, others in _pieces(marks.difference(part.marks), used):
                yield share * part.flow / whole, (piece, *others)


@cache
def _natural(size: int, base: float) -> Vector:
    return reduce(np.convolve, [np.array([1 - base, base])] * size, np.ones(1))


def _solve(inflows: Sequence[float], flows: Sequence[tuple[int, int, float]], gains: Vector) -> Vector:
    """Solve for pools that each hold the mean of what they receive. `flows` are (into, out of, flow)."""
    from scipy.sparse import coo_array
    from scipy.sparse.linalg import splu

    size, scale = len(inflows), np.array(inflows)
    if not flows:
        return gains / scale[:, None] if size else gains
    rows, columns, values = (np.array(column) for column in zip(*flows, strict=True))
    own = np.arange(size)
    entries = np.r_[np.ones(size), -values / scale[rows]], (np.r_[own, rows], np.r_[own, columns])
    solved: Vector = splu(coo_array(entries, shape=(size, size)).tocsc()).solve(gains / scale[:, None])
    return solved.clip(0.0, 1.0)
