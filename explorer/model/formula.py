"""Chemical formulas."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from explorer.model.numbers import Number, exact

_COUNT = r"(\d{1,30}(?:\.\d{1,30})?|\.\d{1,30})?"
_TOKEN = re.compile(rf"([A-Z][a-z]*){_COUNT}|([(\[])|([)\]]){_COUNT}")
_ISOTOPE = re.compile(r"\[(\d{1,3})([A-Z][a-z]?)\]")
_HYDROGENS = {"[2H]": "D", "[3H]": "T"}
_CLOSER = {"(": ")", "[": "]"}


@dataclass(frozen=True, slots=True)
class Formula:
    """Counts of atoms in Hill order, without charge. R, X and the like count as atoms.

    >>> glycine = Formula.parse("NH2(CH2)COOH")
    >>> str(glycine), glycine.count("O"), glycine.count("S")
    ('C2H5NO2', 2, 0)
    """

    atoms: tuple[tuple[str, Number], ...] = ()

    @staticmethod
    def of(counts: Mapping[str, Number]) -> "Formula":
        """Build a formula from symbols and their counts; zeros are left out."""
        first = ("C", "H") if counts.get("C") else ()
        order = sorted(counts, key=lambda symbol: (symbol not in first, symbol))
        return Formula(tuple((symbol, exact(counts[symbol])) for symbol in order if counts[symbol]))

    @staticmethod
    def parse(text: str) -> "Formula":
        """Read a formula from `text`, with brackets and decimal counts. Raises ValueError if it is none.

        An isotope in square brackets counts as its element, or as D or T.

        >>> str(Formula.parse("[13C]H3[2H]"))
        'CH3D'
        """
        return _parse(
            _ISOTOPE.sub(lambda found: _HYDROGENS.get(found[0], found[2]), text) if "[" in text else text
        )

    def count(self, symbol: str) -> Number:
        """Return how many atoms of the element `symbol` it holds."""
        for atom, count in self.atoms:
            if atom == symbol:
                return count
        return 0

    def __str__(self) -> str:
        return "".join(symbol + _subscript(count) for symbol, count in self.atoms)


def _subscript(count: Number) -> str:
    if count.denominator == 1:
        return "" if count == 1 else str(count)
    return format(Decimal(repr(float(count))), "f")


def _number(digits: str | None) -> Number:
    if not digits:
        return 1
    return Fraction(digits) if "." in digits else int(digits)


@lru_cache(maxsize=1 << 14)
def _parse(text: str) -> Formula:
    groups: list[dict[str, Number]] = [{}]
    closers: list[str] = []
    position = 0
    while token := _TOKEN.match(text, position):
        symbol, count, opener, closer, repeats = token.groups()
        if symbol:
            groups[-1][symbol] = groups[-1].get(symbol, 0) + _number(count)
        elif opener and len(closers) < 20:
            groups.append({})
            closers.append(_CLOSER[opener])
        elif closer and closers[-1:] == [closer]:
            closers.pop()
            for atom, inner in groups.pop().items():
                groups[-1][atom] = groups[-1].get(atom, 0) + inner * _number(repeats)
        else:
            break
        position = token.end()
    if position < len(text) or closers or not groups[0]:
        raise ValueError(f"{text!r} is not a formula")
    return Formula.of(groups[0])
