"""KIDA's networks: three reactants and five products in columns of fixed width, then the rate and the id."""

import re
from collections.abc import Callable
from functools import lru_cache
from operator import itemgetter

from explorer.formats.decoding.problems import EntryError, quoted
from explorer.formats.decoding.source import Source
from explorer.formats.draft import Draft
from explorer.formats.mechanisms.interstellar import Reactions, real
from explorer.model.network import Rate

_RATE = re.compile(r"(?<= )[ -]\d\.\d+[eEdD][+-]\d+(?= )")
_REACTANTS, _PRODUCTS = 3, 5
_ID = 10  # after alpha, beta, gamma, F, g, the kind of uncertainty, the type, Tmin, Tmax and the formula


def read(source: Source, draft: Draft) -> None:
    """Fill `draft` from a KIDA file."""
    reactions = Reactions(draft)
    lines = [(n, line) for n, line in enumerate(source.lines, 1) if line.strip()[:1] not in ("", "!", "#")]
    for line_number, line in lines:
        try:
            rate = _RATE.search(line, max(0, line.find(".") - 2))
            numbers = line[rate.start() :].split() if rate else []
            if not rate or len(numbers) <= _ID or not numbers[_ID].isdigit():
                raise EntryError(f"{quoted(' '.join(line.split()))} does not have the fields of a reaction")
            reactions.add(numbers[_ID], line_number, *_species(line[: rate.start()]), (_rate(numbers),))
        except EntryError as error:
            draft.problems.add(line_number, str(error))


def _rate(numbers: list[str]) -> Rate:
    try:
        alpha, beta, gamma, low, high = map(real, numbers[:3] + numbers[7:9])
    except ValueError:
        raise EntryError(f"the rate {quoted(' '.join(numbers[:_ID]))} cannot be read") from None
    return Rate(
        f"kida {numbers[9]}", (alpha, beta, gamma), None if low <= -9999 and high >= 9999 else (low, high)
    )


def _species(text: str) -> tuple[list[str], list[str]]:
    """Cut the names out of their columns, which have one width, and a space after the reactants."""
    width = max(1, len(text) // (_REACTANTS + _PRODUCTS))
    middle = _REACTANTS * width
    shift = int(text[middle : middle + 1] == " ")
    names = list(map(str.rstrip, _columns(width, shift)(text)))
    if width < 8 or not names[0] or list(filter(None, names)) != text.split():
        raise EntryError(f"the species of {quoted(text.strip())} are out of their columns")
    return names[:_REACTANTS], names[_REACTANTS:]


@lru_cache
def _columns(width: int, shift: int) -> Callable[[str], tuple[str, ...]]:
    starts = [i * width + shift * (i >= _REACTANTS) for i in range(_REACTANTS + _PRODUCTS)]
    return itemgetter(*(slice(start, start + width) for start in starts))
