"""What molecules with no formula hold, as far as the closed reactions tell."""

import math
from collections.abc import Collection, Iterable, Mapping
from fractions import Fraction

from explorer.algebra.kernel import kernel
from explorer.algebra.solver import Program, Row
from explorer.algebra.vectors import dot, quotient, transpose
from explorer.model.numbers import Number, exact

Net = Mapping[str, Number]

_ONE = ""  # the key of an equation's constant term
_NOISE = 1e-9


def undetermined(nets: Iterable[Net], unknown: Collection[str]) -> set[str]:
    """Return the molecules of `unknown` whose contents the reactions leave free."""
    return set().union(*kernel(nets, sorted(unknown))) if unknown else set()


class Inference:
    """The reactions that change `unknown` molecules, as equations for their count of one kind of atom.

    >>> inference = Inference({"R1": {"A": -1, "X": 2}, "R2": {"X": -1, "Y": 1}}, {"X", "Y"})
    >>> inference.solve({"R1": -6})
    ({'X': 3, 'Y': 3}, [])
    """

    def __init__(self, nets: Mapping[str, Net], unknown: Collection[str]) -> None:
        self._keys = sorted(
            (key for key, net in nets.items() if any(molecule in unknown for molecule in net)),
            key=lambda key: (sorted(nets[key].items()), key),
        )
        self._terms = [{m: n for m, n in sorted(nets[key].items()) if m in unknown} for key in self._keys]
        self._holders = transpose(self._terms)
        # A transport or an isomerisation is the last reaction to doubt.
        self._trust = [4.0 if len(nets[key]) == 2 else 1.0 for key in self._keys]

    def solve(self, stated: Mapping[str, Number]) -> tuple[dict[str, Number], list[str]]:
        """Return the least non-negative counts that balance the reactions, and those that stay unbalanced.

        `stated` is what each reaction's other molecules gain. Where no counts balance them all, these leave
        the least imbalance in total, so that the many reactions that agree outvote the few that do not.
        """
        gains = {i: stated[key] for i, key in enumerate(self._keys) if key in stated}
        equations, molecules = self._reached(gains)
        counts = self._vertex(equations, molecules, gains) if equations else {}
        return counts, [self._keys[i] for i in equations if dot(self._terms[i], counts) + gains.get(i, 0)]

    def _reached(self, starts: Iterable[int]) -> tuple[list[int], list[str]]:
        """Return the equations and molecules that hang together with `starts`. All other counts are 0."""
        waiting = list(starts)
        equations, molecules = set(waiting), set[str]()
        while waiting:
            for molecule in self._terms[waiting.pop()].keys() - molecules:
                molecules.add(molecule)
                waiting += self._holders[molecule].keys() - equations
                equations.update(self._holders[molecule])
        return sorted(equations), sorted(molecules)

    def _vertex(
        self, equations: list[int], molecules: list[str], gains: Mapping[int, Number]
    ) -> dict[str, Number]:
        """Solve in floating point, and then exactly, on the counts that are positive."""
        size = len(molecules)
        index = {key: i for i, key in enumerate(molecules)}
        slack = {equation: size + 2 * i for i, equation in enumerate(equations)}
        slacks = range(size, size + 2 * len(equations))
        rows: list[Row] = []
        for i in equations:
            terms = {index[key]: float(n) for key, n in self._terms[i].items()}
            lacking = -float(gains.get(i, 0))
            rows.append((terms | {slack[i]: 1, slack[i] + 1: -1}, lacking, lacking))
        program = Program(
            [1] * size + [0] * len(slacks), [(0, math.inf)] * size + [(0, 0)] * len(slacks), rows
        )
        values = program.solve().values
        if not values:
            trust = {slack[i] + side: self._trust[i] for i in equations for side in (0, 1)}
            program.set_costs(dict.fromkeys(range(size), 1e-5) | trust)
            program.set_bounds(slacks, 0, math.inf)
            values = program.solve().values or [0.0] * slacks.stop
        held = {key: value for key, value in zip(molecules, values, strict=False) if value > _NOISE}
        balanced = [i for i in equations if values[slack[i]] + values[slack[i] + 1] <= _NOISE]
        whole: dict[str, Number] = {key: n for key, value in held.items() if (n := round(value))}
        if not any(dot(self._terms[i], whole) + gains.get(i, 0) for i in balanced):
            return whole
        vertex = kernel(({**self._terms[i], _ONE: gains.get(i, 0)} for i in balanced), [_ONE, *held])
        if len(vertex) == 1 and _ONE in vertex[0] and min(vertex[0].values()) > 0:
            return {key: quotient(n, vertex[0][_ONE]) for key, n in vertex[0].items() if key != _ONE}
        near = {key: Fraction(value).limit_denominator(1000) for key, value in held.items()}
        return {key: exact(count) for key, count in near.items() if count}
