"""What molecules with no formula hold, as far as the closed reactions tell."""

import math
from collections.abc import Collection, Iterable, Mapping
from fractions import Fraction

from explorer.model.numbers import Number
from explorer.reactons.kernel import kernel
from explorer.reactons.solver import Program, Row
from explorer.reactons.vectors import quotient

Net = Mapping[str, Number]

_ONE = -1  # the key of an equation's constant term
_NOISE = 1e-9


def undetermined(nets: Iterable[Net], unknown: Collection[str]) -> set[str]:
    """Return the molecules of `unknown` whose contents the reactions leave free."""
    return set().union(*kernel(nets, sorted(unknown))) if unknown else set()


def infer(equations: Iterable[tuple[Net, Number]], unknown: Collection[str]) -> dict[str, Number]:
    """Give the `unknown` molecules the least non-negative counts of one kind of atom that balance reactions.

    An equation is a reaction, and what its other molecules gain. Where no counts balance them all, these
    leave the least imbalance in total, so that the many reactions that agree outvote the few that do not.

    >>> infer([({"A": -1, "X": 2}, -6), ({"X": -1, "Y": 1}, 0)], {"X", "Y"})
    {'X': 3, 'Y': 3}
    """
    keys = sorted(unknown)
    index = {key: i for i, key in enumerate(keys)}
    ordered = sorted(
        (sorted((index[key], n) for key, n in net.items() if key in index), gained, len(net))
        for net, gained in equations
    )
    if not any(gained for _, gained, _ in ordered):
        return {}
    size = len(keys)
    slacks = range(size, size + 2 * len(ordered))
    rows: list[Row] = [
        ({**{i: float(n) for i, n in terms}, slack: 1, slack + 1: -1}, -float(gained), -float(gained))
        for (terms, gained, _), slack in zip(ordered, slacks[::2], strict=True)
    ]
    program = Program([1] * size + [0] * len(slacks), [(0, math.inf)] * size + [(0, 0)] * len(slacks), rows)
    values = program.solve().values
    if not values:
        # A transport or an isomerisation is the last reaction to doubt.
        doubt = {slack: 4.0 if ordered[(slack - size) // 2][2] == 2 else 1.0 for slack in slacks}
        program.set_costs(dict.fromkeys(range(size), 1e-5) | doubt)
        program.set_bounds(slacks, 0, math.inf)
        values = program.solve().values or [0.0] * slacks.stop
    held = [i for i in range(size) if values[i] > _NOISE]
    balanced = [
        {**dict(terms), _ONE: gained}
        for (terms, gained, _), slack in zip(ordered, slacks[::2], strict=True)
        if values[slack] + values[slack + 1] <= _NOISE
    ]
    vertex = kernel(balanced, [_ONE, *held])
    if len(vertex) == 1 and _ONE in vertex[0] and min(vertex[0].values()) > 0:
        return {keys[i]: quotient(n, vertex[0][_ONE]) for i, n in vertex[0].items() if i != _ONE}
    rounded = {keys[i]: Fraction(values[i]).limit_denominator(1000) for i in held}
    return {key: n for key, n in rounded.items() if n}
