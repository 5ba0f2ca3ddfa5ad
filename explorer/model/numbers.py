"""Exact numbers, and how they are shown."""

from fractions import Fraction

Number = int | Fraction
"""An exact number. Whole values are `int`, which is many times faster than `Fraction`."""

Amount = int | Fraction | float
"""A flux or a flow: exact where the state is, a float where a solver or a measurement gave it."""


def exact(value: Number) -> Number:
    """Return `value` as an `int` where it is whole."""
    return value.numerator if value.denominator == 1 else value


def magnitude(value: Amount) -> Amount:
    """Return the absolute value, which the built-in does not do with a type that mypy can follow."""
    return -value if value < 0 else value


def plain(value: Amount) -> int | float:
    """Return `value` as JSON holds it: an unbounded integer, or else a float."""
    if isinstance(value, (int, float)):
        return value
    return value.numerator if value.denominator == 1 else value.numerator / value.denominator


def show(value: Amount, digits: int = 6) -> str:
    """Write a number for people to read.

    >>> show(Fraction(44, 3)), show(10**7), show(22.809833, 4)
    ('14.6667', '10000000', '22.81')
    """
    number = plain(value)
    return str(number) if isinstance(number, int) else f"{number:.{digits}g}"
