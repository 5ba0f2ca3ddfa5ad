"""The linear system that a steady state obeys: the balances, the bounds and the model's own constraints."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from explorer.model.errors import StateError
from explorer.model.network import Network
from explorer.model.numbers import Number

Limits = Mapping[str, tuple[float, float]]
"""The least and the greatest value of each of some things."""


class StandstillError(StateError):
    """No steady state lies within the bounds, or nothing runs in the best one."""


class System(NamedTuple):
    """Variables within `limits`, whose `columns` add up to a value within the range of each of the `rows`.

    The variables are the `reactions`, of which the `idle` ones change no molecule, and any others that
    constraints use. Rows and columns are sorted, so that nothing depends on the order of a file.
    """

    columns: Mapping[str, Mapping[str, Number]]
    limits: Limits
    rows: Limits
    reactions: tuple[str, ...]
    idle: frozenset[str]


def steady_system(network: Network, limits: Limits) -> System:
    """Return the system of a `network` within `limits` on its fluxes. External molecules are free."""
    inner = {id: f"the balance of {id}" for id in sorted(m.id for m in network.molecules if not m.external)}
    rows = {row: network.changes.get(id, (0.0, 0.0)) for id, row in inner.items()}
    columns, idle = {}, set()
    for reaction in sorted(limits):
        net = network.reaction[reaction].net
        columns[reaction] = {inner[id]: n for id, n in sorted(net.items()) if id in inner}
        if not net:
            idle.add(reaction)
    for constraint in sorted(network.constraints, key=lambda constraint: constraint.id):
        row = f"the constraint {constraint.id}"
        while row in rows:
            row += "'"
        rows[row] = (constraint.low, constraint.high)
        for key, n in constraint.terms.items():
            columns.setdefault(key, {})[row] = n
            idle.discard(key)
    free = dict.fromkeys(columns.keys() - limits.keys(), (-math.inf, math.inf))
    return System(columns, {**limits, **free}, rows, tuple(limits), frozenset(idle))
