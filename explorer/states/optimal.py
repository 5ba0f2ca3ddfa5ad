"""Parsimonious flux balance analysis: the best objective, and then the least total flux."""

import math
import statistics
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from explorer.algebra.solver import INFINITE, Program
from explorer.model.errors import StateError
from explorer.model.wording import listing
from explorer.states.flux_program import NOISE, Face, FluxProgram, Vector
from explorer.states.system import StandstillError, System

_SHORTFALL = 1e-8
"""The share by which rounding may leave the objective short of its optimum."""

_ORDINARY = (1e-2, 1e7)
"""The largest flux of a state that suits the solver's tolerances as it is."""

_WIDE = 1e9
"""With coefficients that span more than this, rows and columns are scaled from the start."""


class Optimum(NamedTuple):
    """The non-zero `fluxes` and the objective's `value`.

    `program` found them as `values`, for the `model` kept to the `face` on which the objective is greatest.
    """

    fluxes: dict[str, float]
    value: float
    model: FluxProgram
    program: Program
    values: Sequence[float]
    face: Face


class _NumericalError(Exception):
    """The solver gave up, or its answer does not hold in the model."""


def parsimonious(system: System, objective: Mapping[str, float], minimize: bool = False) -> Optimum:
    """Return the state of a `system` that has the greatest `objective`, and then the least total flux.

    Every answer is checked against the system, and one that fails is sought again in other units. `minimize`
    says that the objective's signs were turned, for the messages. Raises StateError.

    Reference: Lewis et al., Molecular Systems Biology 6:390 (2010).
    """
    sizes = [abs(float(n)) for n in {n for column in system.columns.values() for n in column.values()}]
    wide = max([1, *sizes]) > _WIDE * min([1, *sizes])
    ranges = [*system.limits.values(), *system.rows.values()]
    forced = max((max(low, -high) for low, high in ranges), default=0)
    bounds = sorted({abs(n) for pair in ranges for n in pair if 0 < abs(n) < math.inf})
    units = [_near(forced) if _ORDINARY[1] < forced < math.inf else 1.0]
    if bounds and bounds[0] > _ORDINARY[1]:
        units.insert(0, _near(bounds[0]))
    attempts = [(unit, balanced) for unit in units for balanced in (wide, not wide)]
    attempts += [(_near(bound), True) for bound in bounds[-1:] if _ORDINARY[1] < bound < INFINITE]
    tried: set[tuple[float, bool]] = set()
    cause = ""
    while attempts:
        unit, balanced = attempts.pop(0)
        if (unit, balanced) in tried:
            continue
        tried.add((unit, balanced))
        model = FluxProgram(system, unit, balanced)
        try:
            best = _solve(model, objective, minimize)
        except _NumericalError as error:
            cause = cause or str(error)
            continue
        largest = max(map(abs, best.fluxes.values()), default=0.0)
        unseen = [bound for bound in bounds if bound < 100 * NOISE * unit]
        if largest >= _ORDINARY[0] * unit or not (largest or unseen):
            return best
        smaller = _near(largest or unseen[-1])
        attempts[:0] = [(smaller, balanced), (smaller, not balanced)]
    raise StateError(
        f"The solver failed on this model's numbers{cause}. The most extreme is {model.extreme()}. "
        "Change its units, or give the state with --flux FILE."
    )


def _near(size: float) -> float:
    return math.ldexp(1.0, math.frexp(size)[1] - 1)


def _normal(weights: Vector) -> tuple[Vector, float]:
    """Scale weights so that the largest is near 1, and return the factor that undoes it."""
    factor = _near(float(np.max(np.abs(weights), initial=0)) or 1.0)
    return weights / factor, factor


def _solve(model: FluxProgram, objective: Mapping[str, float], minimize: bool) -> Optimum:
    gains, factor = _normal(model.weights(objective))
    program = model.program(-gains)
    first = program.solve()
    if first.status == "infeasible":
        raise StandstillError(
            "The model is infeasible: no steady state lies within its bounds. Change them with --bound."
        )
    if first.status == "unbounded":
        side = "lower" if minimize else "upper"
        raise StateError(
            f"The objective ({listing(objective)}) has no {side} limit. Limit an uptake with --bound."
        )
    if first.status != "optimal":
        raise _NumericalError
    fault = model.fault(first.values)
    if fault or not model.is_least(-gains, first.values, program.prices()[1]):
        raise _NumericalError(f": its answer breaks {fault}" if fault else ": its answer is not the best")
    best = math.fsum((gains * first.values).tolist())
    terms = {j: float(gains[j]) for j in np.flatnonzero(gains).tolist()}
    lengths = model.units * model.is_flux / statistics.median(model.units.tolist() or [1.0])
    # A floor under the objective needs no prices, but is a knife's edge where the coefficients span much.
    faces = [Face({}, [(terms, best, math.inf)]), Face.of(program, model.rows, first.values)]
    shortfall = _SHORTFALL * abs(best) + NOISE
    faces = [*(faces[::-1] if model.balanced else faces), Face({}, [(terms, best - shortfall, math.inf)])]
    for face in faces:
        # A new program: presolved afresh, it takes half the time of one that starts from the first solution.
        program = model.program(lengths)
        face.impose(program)
        second = program.solve()
        if second.status != "optimal" or gains @ second.values < best - 10 * shortfall:
            continue
        if not (fault := model.fault(second.values)):
            value = best * factor if abs(best) > NOISE else 0.0
            return Optimum(model.fluxes(second.values), value, model, program, second.values, face)
    raise _NumericalError(f": its answer breaks {fault}" if fault else "")
