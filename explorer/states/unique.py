"""The one steady state that the external molecules allow, exactly."""

import math
from collections import defaultdict
from collections.abc import Mapping
from fractions import Fraction

from explorer.algebra.kernel import kernel
from explorer.algebra.solver import rate_program
from explorer.model.errors import StateError
from explorer.model.numbers import Number, exact
from explorer.states.system import Limits, System

_SCALE = ""
"""The variable that multiplies the fixed fluxes. No reaction has this id."""

_NO_FLUX = (
    "No steady state has any flux while its molecules must balance. Name those that are supplied or removed "
    "with --external A,B, or give --flux FILE."
)

_HOW_TO_CHOOSE = "Choose one with --flux FILE, or with --maximize R and --bound R=LO:HI."


def unique_fluxes(system: System) -> tuple[dict[str, Number], list[str]]:
    """Return the non-zero fluxes of a `system` and any warning. Raises StateError for no state, or several.

    A steady state is one only up to its scale, which is the smallest in whole numbers that the bounds allow.
    """
    columns, limits = _columns(system)
    signs = {r: 1 if low >= 0 else -1 if high <= 0 else 0 for r, (low, high) in limits.items()} | {_SCALE: 1}
    unblocked = _unblocked(columns, signs)
    running = list(columns) if unblocked is None else unblocked
    if _SCALE in columns and _SCALE not in running:
        raise StateError("No steady state has these fixed fluxes.")
    rows: dict[str, dict[str, Number]] = defaultdict(dict)
    for reaction in running:
        for row, n in columns[reaction].items():
            rows[row][reaction] = n
    freedom = len(running) - len(rows) + len(kernel((columns[r] for r in running), list(rows)))
    if freedom == 0:
        raise StateError(_NO_FLUX)
    if freedom > 1 and unblocked is None:
        raise StateError(
            f"The solver failed on this model's numbers, and found no one state. {_HOW_TO_CHOOSE}"
        )
    if freedom > 1:
        dimensions = freedom - (_SCALE in columns)
        raise StateError(
            f"There are many steady states: they form a {dimensions}-dimensional space. {_HOW_TO_CHOOSE}"
        )

    (ray,) = kernel(rows.values(), running)
    directed = sum(signs[reaction] * n for reaction, n in ray.items())
    if (directed or sum(1 if n > 0 else -1 for n in ray.values()) or ray[min(ray)]) < 0:
        ray = {reaction: -n for reaction, n in ray.items()}
    if any(signs[reaction] * n < 0 for reaction, n in ray.items()):  # the solver's tolerance let it pass
        raise StateError(_NO_FLUX)
    if _SCALE in columns and _SCALE not in ray:
        raise StateError("No steady state has these fixed fluxes.")
    scale = _scale(ray, limits)
    warnings = (
        []
        if directed
        else ["The only steady state can run both ways; it runs as most reactions are written."]
    )
    return {
        reaction: exact(ray[reaction] * scale) for reaction in system.reactions if reaction in ray
    }, warnings


def _decimal(value: float) -> Fraction:
    return Fraction(repr(value))


def _columns(system: System) -> tuple[dict[str, dict[str, Number]], Limits]:
    """Return the variables of a system whose every row sums to 0, and their limits.

    A row that may have another sum gains a variable for it, and a fixed variable a row `flux - value *
    scale`.
    """
    nets, limits = dict(system.columns), dict(system.limits)
    for row, allowed in system.rows.items():
        if any(allowed):
            nets[f"the sum of {row}"], limits[f"the sum of {row}"] = {row: -1}, allowed
    columns: dict[str, dict[str, Number]] = {}
    for key, net in nets.items():
        low, high = limits[key]
        if key not in system.idle and (low or high):
            columns[key] = dict(net)
            if low == high:
                columns[key][f"the flux of {key}"] = 1
                columns.setdefault(_SCALE, {})[f"the flux of {key}"] = -_decimal(low)
    return columns, limits


def _unblocked(columns: Mapping[str, Mapping[str, Number]], signs: Mapping[str, int]) -> list[str] | None:
    """Leave out the irreversible reactions that cannot run in any steady state. None if the solver fails.

    Each irreversible rate is the sum of two parts, of which the first is at most 1 and is maximised. Steady
    states add and scale, so that part reaches 1 wherever it can leave 0.
    """
    one_way = [reaction for reaction in columns if signs[reaction]]
    if not one_way:
        return list(columns)
    turned = {r: {row: (signs[r] or 1) * n for row, n in column.items()} for r, column in columns.items()}
    if fixed := turned.get(_SCALE):  # its unit is free, so that fixed fluxes may be of any size
        turned[_SCALE] = {
            row: Fraction(n) / max(max(fixed.values()), -min(fixed.values())) for row, n in fixed.items()
        }
    ranges = [(0.0, 1.0)] * len(one_way) + [(0.0 if signs[r] else -math.inf, math.inf) for r in columns]
    rows = {row: (0.0, 0.0) for column in columns.values() for row in column}
    costs = [-1.0] * len(one_way) + [0.0] * len(columns)
    status, rates, _ = rate_program(costs, ranges, [turned[r] for r in (*one_way, *columns)], rows).solve()
    if status != "optimal":
        return None
    blocked = {reaction for reaction, rate in zip(one_way, rates, strict=False) if rate < 0.5}
    return [reaction for reaction in columns if reaction not in blocked]


def _scale(ray: Mapping[str, int], limits: Mapping[str, tuple[float, float]]) -> Fraction:
    """Return the factor nearest to 1 that puts the ray within the bounds."""
    least: list[Fraction] = []
    most: list[Fraction] = []
    for reaction, (low, high) in limits.items():
        if n := ray.get(reaction, 0):
            for limit, side in zip((low, high) if n > 0 else (high, low), (least, most), strict=True):
                side += [_decimal(limit) / n] if math.isfinite(limit) else []
    scale = min([max([Fraction(1), *least]), *most])
    idle = (limit for reaction, limit in limits.items() if reaction not in ray)
    if any(scale < floor for floor in least) or any(low > 0 or high < 0 for low, high in idle):
        raise StateError("The model is infeasible: its only steady state does not lie within the bounds.")
    return scale
