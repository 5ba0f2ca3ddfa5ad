"""Linear and mixed-integer programs, solved by HiGHS: repeatable, and stopped by Ctrl-C."""

import math
import threading
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, NamedTuple

from explorer.model.numbers import Number

Row = tuple[Mapping[int, float], float, float]
"""A constraint: coefficients by variable, then the least and the greatest value of their sum."""


_SMALLEST, _LARGEST = 1e-12, 1e15
"""HiGHS drops a coefficient that is as small as the first, and rejects one as large as the second."""

INFINITE = 1e20
"""HiGHS takes a bound or a cost of this size as infinite."""


class Solution(NamedTuple):
    """What a solver found. `stopped` is a spent budget or a numerical failure; `values` may then be empty."""

    status: Literal["optimal", "infeasible", "unbounded", "stopped"]
    values: Sequence[float] = ()
    objective: float = math.inf


class Program:
    """Minimise `costs` over variables within `bounds`, subject to `rows`.

    A program that is changed and solved again starts from its last solution. The variables in `integers` are
    whole numbers, and `options` are those of HiGHS. While it holds a number that HiGHS cannot take, it is
    never solved in part: its status is `stopped`.

    >>> program = Program([1, 2], [(0, 3), (0, math.inf)], [({0: 1, 1: 1}, 4, math.inf)])
    >>> program.solve()
    Solution(status='optimal', values=[3.0, 1.0], objective=5.0)
    """

    def __init__(
        self,
        costs: Sequence[float],
        bounds: Sequence[tuple[float, float]],
        rows: Iterable[Row],
        integers: Sequence[int] = (),
        **options: float | str,
    ) -> None:
        import highspy

        solver: Any = highspy.Highs
        self._highs = solver()
        self._lost_rows: set[int] = set()
        self._refused, self._integers = False, frozenset(integers)
        usual = {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, "small_matrix_value": _SMALLEST}
        self.set_options(**(usual | options))
        self._highs.addVars(len(costs), [0.0] * len(costs), [0.0] * len(costs))
        self.set_ranges(dict(enumerate(bounds)))
        self.set_costs(dict(enumerate(costs)))
        self.add_rows(rows)
        if integers:
            self._check(self._highs.changeColsIntegrality(len(integers), integers, [1] * len(integers)))

    def _check(self, status: Any) -> None:
        """A warning is let pass: it tells of crossed bounds, which make the program infeasible."""
        self._refused |= status.name == "kError"

    def set_options(self, **options: float | str) -> None:
        """Change some `options` of HiGHS. Raises ValueError for one that it does not take."""
        for name, value in options.items():
            if self._highs.setOptionValue(name, value).name != "kOk":
                raise ValueError(f"HiGHS does not take the option {name}={value!r}.")

    def add_rows(self, rows: Iterable[Row]) -> None:
        """Append `rows`. One whose coefficients HiGHS would drop or reject is first scaled into its range."""
        lows: list[float] = []
        highs: list[float] = []
        starts: list[int] = []
        variables: list[int] = []
        coefficients: list[float] = []
        for row, low, high in rows:
            starts.append(len(variables))
            if fitted := _fitted(row, low, high):
                values, low, high = fitted
                variables += row
                coefficients += values
            else:
                self._lost_rows.add(self._highs.getNumRow() + len(lows))
                low, high = -math.inf, math.inf
            lows.append(low)
            highs.append(high)
        self._check(
            self._highs.addRows(len(lows), lows, highs, len(variables), starts, variables, coefficients)
        )

    def drop_last_row(self) -> None:
        """Remove the constraint that was added last."""
        last = self._highs.getNumRow() - 1
        self._lost_rows.discard(last)
        self._check(self._highs.deleteRows(1, [last]))

    def set_costs(self, costs: Mapping[int, float]) -> None:
        """Change the `costs` of some variables."""
        variables = sorted(costs)
        if all(abs(cost) < INFINITE for cost in costs.values()):
            self._check(
                self._highs.changeColsCost(len(costs), variables, [float(costs[i]) for i in variables])
            )
        else:
            self._refused = True

    def set_bounds(self, variables: Sequence[int], low: float, high: float) -> None:
        """Give some `variables` the same new bounds, `low` and `high`."""
        self.set_ranges(dict.fromkeys(variables, (low, high)))

    def set_ranges(self, bounds: Mapping[int, tuple[float, float]]) -> None:
        """Give some variables new `bounds`, each its own."""
        variables = sorted(bounds)
        lows, highs = ([bounds[i][side] for i in variables] for side in (0, 1))
        if self._integers:  # some releases of HiGHS let an integer rest on a bound that is none
            for place, i in enumerate(variables):
                if i in self._integers:
                    low, high = bounds[i]
                    lows[place] = low if math.isinf(low) else math.ceil(low - 1e-9)
                    highs[place] = high if math.isinf(high) else math.floor(high + 1e-9)
        self._check(self._highs.changeColsBounds(len(variables), variables, lows, highs))

    def prices(self) -> tuple[Sequence[float], Sequence[float]]:
        """Return the reduced cost of each variable and the dual value of each row, at the last optimum."""
        solution = self._highs.getSolution()
        return solution.col_dual, solution.row_dual

    def _run(self) -> None:
        """A small linear program ends sooner than a thread starts, so it runs in this one if HiGHS lets it.

        It does not if another library has left HiGHS a pool of several threads here.
        """
        if not self._integers and self._highs.getNumNz() < _QUICK and self._highs.run().name != "kError":
            self._highs.resetGlobalScheduler(False)
        else:
            _run_apart(self._highs)

    def solve(self) -> Solution:
        """Solve the program as it now stands. Ctrl-C stops the solver and raises KeyboardInterrupt."""
        if self._refused or self._lost_rows:
            return Solution("stopped")
        self._run()
        status = self._highs.getModelStatus().name
        if status == "kUnboundedOrInfeasible":  # with no costs, it cannot be unbounded
            costs = dict(enumerate(self._highs.getLp().col_cost_))
            self.set_costs(dict.fromkeys(costs, 0.0))
            self._run()
            status = self._highs.getModelStatus().name.replace("kOptimal", "kUnbounded")
            self.set_costs(costs)
            if status not in ("kUnbounded", "kInfeasible"):
                return Solution("stopped")
        if status == "kModelEmpty":  # it has no variables, and HiGHS does not look at its rows
            rows = self._highs.getLp()
            if any(low > 0 for low in rows.row_lower_) or any(high < 0 for high in rows.row_upper_):
                status = "kInfeasible"
        if status in ("kInfeasible", "kUnbounded"):
            return Solution("infeasible" if status == "kInfeasible" else "unbounded")
        info = self._highs.getInfo()
        solved = status in ("kOptimal", "kModelEmpty")
        if not solved and info.primal_solution_status != _FEASIBLE:
            return Solution("stopped")
        values = self._highs.getSolution().col_value
        return Solution("optimal" if solved else "stopped", values, info.objective_function_value)


_QUICK = 3000  # coefficients
_FEASIBLE = 2  # kSolutionStatusFeasible


def _fitted(row: Mapping[int, float], low: float, high: float) -> tuple[list[float], float, float] | None:
    """A row's numbers as HiGHS can take them, times a power of two if need be; or None if it cannot."""
    try:
        values, low, high = list(map(float, row.values())), float(low), float(high)
    except OverflowError:
        return None
    sizes = list(filter(None, map(abs, values))) or [1.0]
    least, most = min(sizes), max(sizes)
    if least <= _SMALLEST or most >= _LARGEST:
        if not most / least < _LARGEST / _SMALLEST / 1e4 or not 1e-290 < least <= most < 1e290:
            return None
        factor = 2.0 ** -round((math.log2(least) + math.log2(most)) / 2)
        values, low, high = [value * factor for value in values], low * factor, high * factor
    return (values, low, high) if low < INFINITE and high > -INFINITE else None


def _run_apart(highs: Any) -> None:
    """Run HiGHS in a thread of its own, since Python handles signals only between its own instructions.

    highspy's `HandleKeyboardInterrupt` prints to standard output and swallows the interrupt.
    """
    cancelled, finished = threading.Event(), threading.Event()

    def poll(event: Any) -> None:
        event.interrupt(cancelled.is_set())

    def work() -> None:
        try:
            highs.run()
            highs.resetGlobalScheduler(False)
        finally:
            finished.set()

    hooks = (highs.cbSimplexInterrupt, highs.cbIpmInterrupt, highs.cbMipInterrupt)
    for hook in hooks:
        hook.subscribe(poll)
    worker = threading.Thread(target=work, daemon=True)
    try:
        worker.start()
        while not finished.wait(0.1):
            pass
    finally:
        cancelled.set()
        if worker.is_alive():
            finished.wait()
        for hook in hooks:
            hook.unsubscribe(poll)


_INTERIOR_POINT_FROM = 25_000
"""With this many rates, as in a community model, the simplex method is several times slower."""


def rate_program(
    costs: Sequence[float],
    ranges: Sequence[tuple[float, float]],
    columns: Sequence[Mapping[str, Number]],
    changes: Mapping[str, tuple[float, float]],
) -> Program:
    """Minimise `costs` over rates within `ranges`, with each molecule's net change within `changes`.

    `columns` has what each rate changes.
    """
    rows: dict[str, dict[int, float]] = {molecule: {} for molecule in changes}
    for j, column in enumerate(columns):
        for molecule, n in column.items():
            if molecule in rows:
                rows[molecule][j] = float(n)
    constraints = ((row, *changes[molecule]) for molecule, row in rows.items())
    return Program(costs, ranges, constraints, **rate_options(len(columns)))


def rate_options(size: int) -> dict[str, Any]:
    """Return the options of HiGHS for a program of `size` rates."""
    # Biomass reactions have coefficients near HiGHS's default tolerance of 1e-7.
    return {
        "solver": "ipm" if size >= _INTERIOR_POINT_FROM else "choose",
        "primal_feasibility_tolerance": 1e-9,
    }
