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


def percent(share: float) -> str:
    """Write a share, never as none or all of it unless it is.

    >>> percent(0.38016), percent(1e-5), percent(0), percent(1)
    ('38.0%', '<0.1%', '0%', '100%')
    """
    if share <= 0 or share > 1 - 1e-9:
        return f"{share:.0%}"
    return "<0.1%" if share < 0.0005 else f"{min(share, 0.999):.1%}"
