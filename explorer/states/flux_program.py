"""A steady state's system as the solver sees it, and the check of the solver's answers against the model.

HiGHS's tolerances are absolute, so it can take a flux of 1e-14, or a balance whose coefficients are all tiny,
for 0. The model is therefore handed over in units near 1. These are powers of two, which round nothing.
"""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from explorer.algebra.solver import INFINITE, Program, Row, rate_options
from explorer.states.system import System

Vector = NDArray[np.float64]

NOISE = 1e-10
"""In the solver's units, its rounding error in a basic solution lies below this."""

_PRICED = 1e-8
"""A reduced cost or a dual value under this is rounding."""

_RELATIVE, _ABSOLUTE = 1e-6, 1e-8
"""A row holds to within this share of its turnover, or to this flux in the solver's units."""


class Face(NamedTuple):
    """All the optima of a program: its states in which the `held` variables and the `rows` keep their value.

    By complementary slackness, those are the variables and rows that have a price.
    """

    held: dict[int, tuple[float, float]]
    rows: list[Row]

    @staticmethod
    def of(program: Program, rows: Sequence[Row], values: Sequence[float]) -> "Face":
        """Return the face of a `program` with these `rows`, whose last optimum was `values`."""
        reduced, duals = program.prices()
        held = {j: (values[j], values[j]) for j in np.flatnonzero(np.abs(reduced) > _PRICED).tolist()}
        tight: list[Row] = []
        for (terms, low, high), dual in zip(rows, duals, strict=True):
            if low < high and abs(dual) > _PRICED:
                level = math.fsum(n * values[j] for j, n in terms.items())
                tight.append((terms, level, level))
        return Face(held, tight)

    def impose(self, program: Program) -> None:
        """Keep a `program` within the face."""
        program.set_ranges(self.held)
        program.add_rows(self.rows)


class FluxProgram:
    """The `system` with a variable, which is never negative, for each direction of each of its own.

    Fluxes are in multiples of `unit`. With `balanced`, each row and column is also scaled so that its
    coefficients lie around 1.
    """

    def __init__(self, system: System, unit: float = 1.0, balanced: bool = False) -> None:
        self.system, self.balanced = system, balanced
        self.ways: list[tuple[str, int]] = []
        self.places: dict[str, list[int]] = {}
        number = {row: i for i, row in enumerate(system.rows)}
        ranges, rows, columns, values = [], [], [], []
        for key, column in system.columns.items():
            low, high = system.limits[key]
            for sign, least, most in ((1, low, high), (-1, -high, -low)):
                if most > 0:
                    rows += [number[row] for row in column]
                    columns += [len(self.ways)] * len(column)
                    values += [sign * float(n) for n in column.values()]
                    self.places.setdefault(key, []).append(len(self.ways))
                    self.ways.append((key, sign))
                    ranges.append((max(least, 0.0), most))
        self._rows, self._columns = np.array(rows, dtype=int), np.array(columns, dtype=int)
        self._height = len(number)
        row_units, self.units = self._scales(np.array(values), balanced)
        self._values = np.array(values) * self.units[self._columns] / row_units[self._rows]
        self.units = self.units * unit
        self.bounds = np.array(ranges).reshape(-1, 2) / self.units[:, None]
        self.ranges = np.array(list(system.rows.values())).reshape(-1, 2) / (unit * row_units[:, None])
        self.is_flux = (
            np.isin([key for key, _ in self.ways], list(system.reactions))
            if system.columns.keys() - set(system.reactions)
            else np.ones(len(self.ways), dtype=bool)
        )
        order = np.argsort(self._rows, kind="stable")
        starts = np.searchsorted(self._rows[order], np.arange(self._height + 1)).tolist()
        variables, entries = self._columns[order].tolist(), self._values[order].tolist()
        self.rows: list[Row] = [
            (dict(zip(variables[a:b], entries[a:b], strict=True)), low, high)
            for (a, b), (low, high) in zip(pairwise(starts), self.ranges.tolist(), strict=True)
        ]

    def _scales(self, values: Vector, balanced: bool) -> tuple[Vector, Vector]:
        """The unit of each row and column, by geometric means. The median column's is 1."""
        rows, columns = np.zeros(self._height), np.zeros(len(self.ways))
        if balanced and len(values):
            sizes = np.log2(np.abs(values))
            in_row = np.maximum(np.bincount(self._rows, minlength=len(rows)), 1)
            in_column = np.maximum(np.bincount(self._columns, minlength=len(columns)), 1)
            for _ in range(30):
                rows = self._by_row(sizes + columns[self._columns]) / in_row
                columns = self._by_column(rows[self._rows] - sizes) / in_column
            middle = np.median(columns)
            rows, columns = rows - middle, columns - middle
        return np.exp2(np.round(rows)), np.exp2(np.round(columns))

    def _by_row(self, entries: Vector) -> Vector:
        return np.bincount(self._rows, entries, self._height).astype(float)

    def _by_column(self, entries: Vector) -> Vector:
        return np.bincount(self._columns, entries, len(self.ways)).astype(float)

    def weights(self, terms: Mapping[str, float]) -> Vector:
        """Return what each variable adds to the sum of the fluxes in `terms`, each times its weight."""
        weights = np.zeros(len(self.ways))
        for key, weight in terms.items():
            for j in self.places.get(key, ()):
                weights[j] = weight * self.ways[j][1] * self.units[j]
        return weights

    def program(self, costs: Vector) -> Program:
        """Return a new program that minimises `costs`."""
        options = rate_options(len(self.ways))
        if self.balanced:
            options["dual_feasibility_tolerance"] = 1e-9
        return Program(costs.tolist(), self.bounds.tolist(), self.rows, **options)

    def fault(self, values: Sequence[float]) -> str | None:
        """Name a bound or a row that the solver's `values` break, if any."""
        x = np.array(values)
        outside = np.maximum(self.bounds[:, 0] - x, x - self.bounds[:, 1]) > _ABSOLUTE + _RELATIVE * np.abs(x)
        if outside.any():
            return f"the bounds of {self.ways[int(outside.argmax())][0]}"
        terms = self._values * x[self._columns]
        sums, largest = self._by_row(terms), np.zeros(self._height)
        np.maximum.at(largest, self._rows, np.abs(self._values))
        allowed = _RELATIVE * self._by_row(np.abs(terms)) + _ABSOLUTE * np.minimum(largest, 1)
        broken = np.maximum(self.ranges[:, 0] - sums, sums - self.ranges[:, 1]) > allowed
        return list(self.system.rows)[int(broken.argmax())] if broken.any() else None

    def is_least(self, costs: Vector, values: Sequence[float], duals: Sequence[float]) -> bool:
        """Whether the rows' `duals` prove that no state of a like size has lower `costs` than `values`."""
        x = np.array(values)
        terms = self._values * np.array(duals)[self._rows]
        reduced = costs - self._by_column(terms)
        reduced[np.abs(reduced) <= 1e-9 * self._by_column(np.abs(terms))] = 0
        reach = max(float(np.max(x, initial=0)), 1.0)
        room = np.minimum(np.where(reduced < 0, self.bounds[:, 1] - x, x - self.bounds[:, 0]), reach)
        gain = float(np.max(np.abs(reduced) * room, initial=0))
        return gain <= _RELATIVE * abs(float(costs @ x)) + 1e-13 * reach

    def fluxes(self, values: Sequence[float]) -> dict[str, float]:
        """Return the net fluxes in the solver's `values`, less its noise, in the order of the reactions."""
        x = np.array(values)
        net: dict[str, float] = {}
        for j in np.flatnonzero((np.abs(x) > 0) & self.is_flux).tolist():
            key, sign = self.ways[j]
            net[key] = net.get(key, 0.0) + sign * float(x[j] * self.units[j])
        return {
            key: net[key]
            for key in self.system.reactions
            if key in net and abs(net[key]) > NOISE * self.units[self.places[key][0]]
        }

    def extreme(self) -> str:
        """Name the number of the model that is furthest from 1, as the likely cause of a failure."""
        system = self.system
        numbers = [
            (float(n), f"the coefficient of {key} in {row}")
            for key, column in system.columns.items()
            for row, n in column.items()
        ]
        for key, (low, high) in (*system.limits.items(), *system.rows.items()):
            numbers += [
                (n, f"a bound of {key}") for n in (low, high) if abs(n) < INFINITE or low > 0 or high < 0
            ]
        value, what = max(
            ((n, what) for n, what in numbers if n and math.isfinite(n)),
            key=lambda pair: abs(math.log(abs(pair[0]))),
            default=(1.0, "every number"),
        )
        return f"{what}, {value:g}"
