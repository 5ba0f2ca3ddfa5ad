"""Parsimonious flux balance analysis: the best objective, and then the least total flux."""

import math
from collections.abc import Mapping

from explorer.algebra.solver import optimum, rate_program
from explorer.model.errors import StateError
from explorer.model.network import Network
from explorer.model.wording import listing

_NOISE = 1e-10
"""HiGHS's rounding error in a basic solution lies below this."""

_SLACK = 1e-8
"""How far the objective may fall short, where rounding makes its exact optimum infeasible."""


def parsimonious_fluxes(
    network: Network, limits: Mapping[str, tuple[float, float]], objective: Mapping[str, float]
) -> tuple[dict[str, float], float]:
    """Return the non-zero fluxes and the objective's value. External molecules need not balance.

    Each direction of a reaction is a variable of its own. Rows and columns are sorted by id, so that among
    equally good states the choice does not depend on the order of the file.

    Reference: Lewis et al., Molecular Systems Biology 6:390 (2010).
    """
    ways: list[tuple[str, int]] = []
    columns, ranges = [], []
    for reaction in sorted(limits):
        low, high = limits[reaction]
        net = sorted(network.reaction[reaction].net.items())
        for sign, (least, most) in ((1, (low, high)), (-1, (-high, -low))):
            if most > 0:
                ways.append((reaction, sign))
                columns.append({molecule: sign * n for molecule, n in net})
                ranges.append((max(least, 0.0), most))
    if not ways:
        return {}, 0.0
    balances = dict.fromkeys(sorted(m.id for m in network.molecules if not m.external), (0.0, 0.0))
    costs = [-sign * objective.get(reaction, 0.0) for reaction, sign in ways]

    first = rate_program(costs, ranges, columns, balances).solve()
    if first.status == "infeasible":
        raise StateError(
            "The model is infeasible: no steady state lies within its bounds. Change them with --bound."
        )
    if first.status == "unbounded":
        raise StateError(
            f"The objective ({listing(objective)}) has no upper limit. Limit an uptake with --bound."
        )
    best = math.fsum(-cost * rate for cost, rate in zip(costs, optimum(first), strict=True))
    gains = {j: -cost for j, cost in enumerate(costs) if cost}
    for slack in (0.0, _SLACK * max(1.0, abs(best))):
        # A new program: presolved afresh, it takes half the time of one that starts from the first solution.
        program = rate_program([1.0] * len(ways), ranges, columns, balances)
        program.add_rows([(gains, best - slack, math.inf)])
        if (second := program.solve()).status == "optimal":
            break
    fluxes = dict.fromkeys(limits, 0.0)
    for (reaction, sign), rate in zip(ways, optimum(second), strict=True):
        fluxes[reaction] += sign * rate
    return {reaction: flux for reaction, flux in fluxes.items() if abs(flux) > _NOISE}, best
