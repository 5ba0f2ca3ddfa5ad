"""Lumped reactions whose coefficients were rounded, such as 1.3333333 for 4/3."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from explorer.algebra.kernel import kernel
from explorer.algebra.vectors import combine, dot, transpose
from explorer.model.network import Reaction
from explorer.model.numbers import Number, exact
from explorer.reactons.closing.balance import LIGHT, Contents, gain, is_measured

_MOST_PLACES = 30
_SLACK = 2  # the shifts that are least in squares can exceed a rounding that other shifts stay within


def unrounded(reaction: Reaction, contents: Contents) -> Reaction | None:
    """Return `reaction` with the nearest coefficients that balance, if it is off by no more than rounding.

    `contents` has the atoms of each of its molecules. Where H, O or charge are off by more, only the other
    elements are balanced.

    >>> lumped = Reaction("R", "", {"A": 1}, {"B": Fraction("1.333")})
    >>> unrounded(lumped, {"A": {"C": 4}, "B": {"C": 3}}).products
    {'B': Fraction(4, 3)}
    """
    terms = [(-1, key, n) for key, n in reaction.reactants.items()]
    terms += [(1, key, n) for key, n in reaction.products.items()]
    play = _play([n for *_, n in terms])
    if not any(play):
        return None
    gained = gain(reaction.net, contents)
    rows = transpose(
        {symbol: sign * count * room for symbol, count in contents.get(key, {}).items() if room}
        for (sign, key, _), room in zip(terms, play, strict=True)
    )
    every = sorted(rows.keys() | gained.keys())
    for symbols in (every, [symbol for symbol in every if symbol not in LIGHT]):
        moves = _least([rows.get(symbol, {}) for symbol in symbols], [-gained.get(s, 0) for s in symbols])
        if moves and all(-_SLACK <= move <= _SLACK for move in moves.values()):
            sides: dict[int, dict[str, Number]] = {-1: {}, 1: {}}
            for place, (sign, key, n) in enumerate(terms):
                sides[sign][key] = exact(n + moves.get(place, 0) * play[place])
            if all(n > 0 for side in sides.values() for n in side.values()):
                return replace(reaction, reactants=sides[-1], products=sides[1])
    return None


def _play(coefficients: Sequence[Number]) -> list[Number]:
    """Return half of each coefficient's last place, or 0 for one that was counted, as 2 and 0.25 are.

    One with under three digits is taken to have lost its trailing zeros beside longer ones.
    """
    places = [
        next((p for p in range(_MOST_PLACES) if 10**p % n.denominator == 0), 0) if is_measured(n) else 0
        for n in coefficients
    ]
    return [
        Fraction(1, 2 * 10 ** (own if n * 10**own >= 100 else max(places))) if own else 0
        for n, own in zip(coefficients, places, strict=True)
    ]


def _least(rows: Sequence[Mapping[int, Number]], goals: Sequence[Number]) -> dict[int, Number]:
    """Return the shortest x with rows . x = goals, or nothing if some goal is beyond all x within -1 to 1."""
    for row, goal in zip(rows, goals, strict=True):
        if max(goal, -goal) > sum(max(n, -n) for n in row.values()):
            return {}
    last = len(rows)
    normal = [
        {i: dot(row, other) for i, other in enumerate(rows)} | {last: -goal}
        for row, goal in zip(rows, goals, strict=True)
    ]
    weights = next((found for found in kernel(normal, range(last + 1)) if last in found), {})
    return combine((Fraction(n, weights[last]), rows[i]) for i, n in weights.items() if i != last)
