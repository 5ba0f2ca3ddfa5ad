"""Reads numbers exactly, as programs write them and as people type them."""

import math
import re
from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache

from explorer.formats.decoding import limits
from explorer.formats.decoding.problems import EntryError, quoted
from explorer.formats.decoding.source import Source
from explorer.model.numbers import Number, exact
from explorer.model.wording import tidy

_DECIMAL = re.compile(r"([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:[eEdD]([+-]?\d+))?", re.ASCII)
_RATIO = re.compile(r"([+-]?\d+)/(\d+)", re.ASCII)
_TYPED = re.compile(r"[+-]?[.,]?\d[\d.,' ]*(?:[eEdD][+-]?\d+|/\d+)?", re.ASCII)
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"([+-]?[1-9]\d{0,2}([.,' ])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d*))?")
_SMALLEST_EXPONENT = -400  # below every float


@lru_cache(maxsize=1 << 12)
def number(text: str) -> Number:
    """Read a decimal or a ratio as an exact number. Raises EntryError.

    >>> number("2.0"), number("2e-06"), number("1/3")
    (2, Fraction(1, 500000), Fraction(1, 3))
    """
    text = tidy(text).strip()
    if len(text) > limits.DIGITS + 10 and _TYPED.fullmatch(text):
        raise EntryError(f"{quoted(text, 20)} is longer than the limit of {limits.DIGITS} digits")
    if (ratio := _RATIO.fullmatch(text)) and int(ratio[2]):
        return exact(Fraction(int(ratio[1]), int(ratio[2])))
    decimal = _DECIMAL.fullmatch(text)
    if not decimal:
        raise EntryError(f"{quoted(text)} is not a number" if text else "a number is missing")
    exponent = int(decimal[2] or 0)
    if _SMALLEST_EXPONENT <= exponent <= 2 * limits.DIGITS:
        value = exact(Fraction(decimal[1]) * Fraction(10) ** exponent)
        if abs(value) <= 10**limits.DIGITS:
            return value
    raise EntryError(f"{quoted(text)} is past the limit on the size of a number, 1e{limits.DIGITS}")


def from_float(value: float) -> Number:
    """Return the number that a binary float stands for: its shortest decimal, or a small ratio.

    >>> from_float(0.1), from_float(1 / 3), from_float(-2.0)
    (Fraction(1, 10), Fraction(1, 3), -2)
    """
    text = repr(float(value))
    decimal = number(text)
    if len(text) > 16 and float(ratio := Fraction(decimal).limit_denominator(1000)) == value:
        return exact(ratio)
    return decimal


@lru_cache(maxsize=1 << 12)
def bound(text: str) -> float:
    """Read a flux bound, which may be infinite."""
    try:
        value = float(tidy(text).replace("∞", "inf"))
    except ValueError:
        return float(number(text))
    if math.isnan(value):
        raise EntryError(f"{quoted(text)} is not a number")
    return value


def looks_numeric(text: str) -> bool:
    """Whether a cell is a number, with either decimal mark."""
    return _TYPED.fullmatch(text) is not None


class Numerals:
    """Reads the numbers of one file, whose decimal mark may be a point or a comma.

    The mark is the user's, else the one that the file's other numbers (`samples`) show, else the comma
    in a table split at semicolons. A number that can still be read in two ways, such as 1,234, is refused.
    """

    def __init__(self, source: Source, samples: Iterable[str], delimiter: str = "") -> None:
        self._source = source
        self._delimiter = delimiter
        self._marks = {_shown_mark(text) for text in set(samples) if looks_numeric(text)} - {""}
        self._warned = False
        self._bounds: dict[str, float] = {}

    def number(self, text: str) -> Number:
        """Read an exact number. Raises EntryError."""
        return number(self._plain(text))

    def bound(self, text: str) -> float:
        """Read a flux bound, which may be infinite."""
        if text not in self._bounds:
            self._bounds[text] = bound(self._plain(text))
        return self._bounds[text]

    def _plain(self, text: str) -> str:
        if not looks_numeric(text):
            return text
        chosen = self._source.decimal
        if _EITHER_WAY.fullmatch(text):
            mark = chosen or self._settle(text)
            return text.replace(",", ".") if mark in text else re.sub("[.,]", "", text)
        if chosen and _shown_mark(text) not in ("", chosen) and not self._source.is_workbook:
            raise EntryError(f"{quoted(text)} does not have the decimal mark that --decimal names")
        if grouped := _GROUPED.fullmatch(text):
            return f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}"
        return text.replace(",", ".") if text.count(",") == 1 and "." not in text else text

    def _settle(self, text: str) -> str:
        if "," in text:
            if (
                self._marks == {"."} and not self._source.is_workbook
            ):  # a workbook's own numbers show no habit
                return "."
            if self._marks == {","} or (not self._marks and self._delimiter == ";"):
                return ","
        elif "," not in self._marks:
            if not self._marks and self._delimiter == ";" and not self._warned:
                self._warned = True
                self._source.warn(
                    f"the point in {text} was read as a decimal mark. If not, use --decimal comma."
                )
            return "."
        raise EntryError(
            f"{quoted(text)} can be {text.replace(',', '.')} or {re.sub('[.,]', '', text)}: "
            "name the decimal mark with --decimal point or --decimal comma"
        )


def _shown_mark(text: str) -> str:
    """The decimal mark that a number proves to be in use, if it proves one."""
    marks = re.findall("[.,]", text)
    if not marks or _EITHER_WAY.fullmatch(text):
        return ""
    if marks.count(marks[-1]) > 1:
        return "," if marks[-1] == "." else "."
    return str(marks[-1])
