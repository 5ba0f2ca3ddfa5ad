"""Linear and mixed-integer programs, solved by HiGHS: repeatable, and stopped by Ctrl-C."""

import math
import threading
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, NamedTuple

from explorer.model.errors import StateError
from explorer.model.numbers import Number

Row = tuple[Mapping[int, float], float, float]
"""A constraint: coefficients by variable, then the least and the greatest value of their sum."""


class Solution(NamedTuple):
    """What a solver found. `stopped` is a spent budget or a numerical failure; `values` may then be empty."""

    status: Literal["optimal", "infeasible", "unbounded", "stopped"]
    values: Sequence[float] = ()
    objective: float = math.inf


class Program:
    """Minimise `costs` over variables within `bounds`, subject to `rows`.

    A program that is changed and solved again starts from its last solution. `options` are those of HiGHS.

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
        for name, value in {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, **options}.items():
            self._highs.setOptionValue(name, value)
        self._highs.addVars(len(costs), [low for low, _ in bounds], [high for _, high in bounds])
        self.set_costs(dict(enumerate(costs)))
        self.add_rows(rows)
        if integers:
            self._highs.changeColsIntegrality(len(integers), integers, [1] * len(integers))

    def add_rows(self, rows: Iterable[Row]) -> None:
        """Append constraints."""
        lows, highs, starts = [], [], []
        variables: list[int] = []
        coefficients: list[float] = []
        for row, low, high in rows:
            lows.append(low)
            highs.append(high)
            starts.append(len(variables))
            variables += row
            coefficients += map(float, row.values())
        self._highs.addRows(len(lows), lows, highs, len(variables), starts, variables, coefficients)

    def drop_last_row(self) -> None:
        """Remove the constraint that was added last."""
        self._highs.deleteRows(1, [self._highs.getNumRow() - 1])

    def set_costs(self, costs: Mapping[int, float]) -> None:
        """Change the costs of some variables."""
        variables = sorted(costs)
        self._highs.changeColsCost(len(variables), variables, [float(costs[i]) for i in variables])

    def set_bounds(self, variables: Sequence[int], low: float, high: float) -> None:
        """Give some variables the same new bounds."""
        size = len(variables)
        self._highs.changeColsBounds(size, sorted(variables), [low] * size, [high] * size)

    def solve(self) -> Solution:
        """Solve the program as it now stands. Ctrl-C stops the solver and raises KeyboardInterrupt."""
        _run(self._highs)
        status = self._highs.getModelStatus().name
        if status == "kInfeasible":
            return Solution("infeasible")
        if status in ("kUnbounded", "kUnboundedOrInfeasible"):
            return Solution("unbounded")
        info = self._highs.getInfo()
        solved = status in ("kOptimal", "kModelEmpty")
        if not solved and info.primal_solution_status != _FEASIBLE:
            return Solution("stopped")
        values = self._highs.getSolution().col_value
        return Solution("optimal" if solved else "stopped", values, info.objective_function_value)


_FEASIBLE = 2  # kSolutionStatusFeasible


def _run(highs: Any) -> None:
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
    """Minimise `costs` over rates within `ranges`, with each molecule's net change within `changes`."""
    rows: dict[str, dict[int, float]] = {molecule: {} for molecule in changes}
    for j, column in enumerate(columns):
        for molecule, n in column.items():
            if molecule in rows:
                rows[molecule][j] = float(n)
    constraints = ((row, *changes[molecule]) for molecule, row in rows.items())
    solver = "ipm" if len(columns) >= _INTERIOR_POINT_FROM else "choose"
    # Biomass reactions have coefficients near HiGHS's default tolerance of 1e-7.
    return Program(
        costs, ranges, constraints, solver=solver, primal_feasibility_tolerance=1e-9, small_matrix_value=1e-12
    )


def optimum(solution: Solution) -> Sequence[float]:
    """Return the values of a program that is known to have an optimum."""
    if solution.status != "optimal":
        raise StateError("The solver failed on this model's numbers. Give the state with --flux FILE.")
    return solution.values
