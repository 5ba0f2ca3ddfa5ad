"""Linear programs whose variables are reaction rates."""

from collections.abc import Mapping, Sequence

from explorer.algebra.solver import Program, Solution
from explorer.model.errors import StateError
from explorer.model.numbers import Number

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
