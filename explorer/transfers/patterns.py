"""Formula patterns: ranges of atom counts that recognise a class of molecules or groups.

A pattern is written as a formula without hydrogen. `C9..10` is a range, `C5..` has no upper end, `O-1` is
one oxygen lost, and `R` counts all atoms other than C, H, N, O, P and S. `|` separates alternatives.
"""

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from functools import cache, lru_cache

from explorer.model.numbers import Number
from explorer.transfers.pieces import Piece

_SYMBOLS = "CNPSRO"
_TERM = re.compile(r"([CNPSRO])(-?\d+)?(\.\.)?(\d+)?")


def alternatives(patterns: str) -> list[str]:
    """Split a list of patterns."""
    return [pattern.strip() for pattern in patterns.split("|")]


def _ranges(pattern: str) -> list[tuple[float, float]]:
    if _TERM.sub("", pattern).strip():
        raise ValueError(f"{pattern!r} is not a formula pattern")
    ranges = dict.fromkeys(_SYMBOLS, (0.0, 0.0))
    for symbol, low, dots, high in _TERM.findall(pattern):
        least = float(low or 1)
        ranges[symbol] = (least, float(high or math.inf) if dots else least)
    return list(ranges.values())


class Patterns:
    """Many patterns, tested at once.

    >>> bin(Patterns(["C2..O2", "C3N", "C3O0.."]).matching(Piece(carbon=3, oxygen=2)))
    '0b101'
    """

    def __init__(self, patterns: Sequence[str]) -> None:
        self._allowing: list[dict[tuple[float, float], int]] = [defaultdict(int) for _ in _SYMBOLS]
        for bit, pattern in enumerate(patterns):
            for bits, span in zip(self._allowing, _ranges(pattern), strict=True):
                bits[span] |= 1 << bit
        self._admitting = cache(self._find_admitting)
        self.matching = lru_cache(maxsize=1 << 14)(self._find_matching)

    def _find_admitting(self, position: int, count: Number) -> int:
        """Set a bit for each pattern that allows this count of one symbol."""
        return sum(bits for (low, high), bits in self._allowing[position].items() if low <= count <= high)

    def _find_matching(self, piece: Piece) -> int:
        """Set a bit for each pattern that the piece fits."""
        c, n, p, s, others, o, _ = piece
        r = sum(count for _, count in others) if others else 0
        fits = self._admitting
        return fits(0, c) & fits(1, n) & fits(2, p) & fits(3, s) & fits(4, r) & fits(5, o)
