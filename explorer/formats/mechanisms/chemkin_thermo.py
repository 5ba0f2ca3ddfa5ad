"""The compositions in Chemkin thermo data: NASA polynomials with 7 coefficients, or with 9."""

import re
from collections.abc import Iterable

from explorer.formats.chemistry import element_counts
from explorer.formats.decoding.numerals import looks_numeric, number
from explorer.formats.decoding.problems import EntryError
from explorer.model.formula import Formula
from explorer.model.numbers import Number

Compositions = dict[str, tuple[Formula, Number]]
"""Formula and charge, by the species' name."""

_COEFFICIENTS = re.compile(r"\s*[-+]?\d*\.\d+[eEdD][-+ ]?\s?\d+")
_NASA9 = re.compile(r" [1-9] .{7}[A-Za-z][A-Za-z ][ \d]{2}\d\.\d\d")
_PAIR = re.compile(r"([A-Za-z]{1,2}) *(-?\d+\.?\d*)")
_NAME_WIDTH = 18
_KEYWORD = re.compile(r"(?:THERMO?|END)\b", re.IGNORECASE)


def read_compositions(text_lines: Iterable[str]) -> Compositions:
    """Return the composition of each record that can be read. A species' first record stands."""
    lines = [kept for line in text_lines if (kept := line.partition("!")[0].rstrip().expandtabs())]
    found: Compositions = {}
    for index, line in enumerate(lines[:-1]):
        name = line[:24].split()[0] if line[:24].strip() else ""
        if not name or name in found or _KEYWORD.fullmatch(name) or _COEFFICIENTS.match(line):
            continue
        try:
            if counts := _counts(lines, index):
                found[name] = element_counts(counts)
                if len(name) > _NAME_WIDTH:  # the date may follow a long name with no space between
                    found.setdefault(name[:_NAME_WIDTH], found[name])
        except EntryError:
            continue  # whoever needs this species reports that it has no formula
    return found


def _counts(lines: list[str], index: int) -> list[tuple[str, Number]]:
    line, following = lines[index], lines[index + 1]
    if _NASA9.match(following):
        return _fields(following[10:50], 8)
    if line.endswith("&"):  # the composition is on the next lines, in free format
        words: list[str] = []
        while lines[index].endswith("&") and index + 1 < len(lines) and len(words) < 200:
            index += 1
            words += lines[index].rstrip("&").split()
        pairs = [(symbol, number(count)) for symbol, count in _PAIR.findall(" ".join(words))]
        return pairs or _fields(line[24:44], 5)
    if not _COEFFICIENTS.match(following) or len(line) < 45:
        return []
    fifth = line[73:78] if line[73:74].isalpha() else ""
    beyond = line[80:] if re.fullmatch(r"(?:[A-Za-z][A-Za-z ][ \d]{7}\d)+", line[80:]) else ""
    return _fields(line[24:44] + fifth, 5) + _fields(beyond, 10)


def _fields(text: str, width: int) -> list[tuple[str, Number]]:
    """Read fixed-width fields, each a symbol in two columns and then its count."""
    counts = []
    for start in range(0, len(text), width):
        symbol, count = text[start : start + 2].strip(), text[start + 2 : start + width].strip()
        if symbol.isalpha() and looks_numeric(count):
            counts.append((symbol, number(count)))
        elif (symbol + count).strip("0. ") and not (symbol + count).isalpha():  # the phase may stand early
            raise EntryError("the composition is out of its columns")
    return [(symbol, count) for symbol, count in counts if count]
