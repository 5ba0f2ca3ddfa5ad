"""Formulas and charges, from the fields in which files state them."""

import re
from functools import lru_cache

from explorer.formats.decoding.numerals import number
from explorer.formats.decoding.problems import EntryError
from explorer.model.formula import Formula
from explorer.model.formula_names import METAL_ION, parse_adduct, plain_formula, split_charge
from explorer.model.numbers import Number
from explorer.model.wording import tidy

_BLANKS = {
    "",
    "-",
    ".",
    "?",
    "none",
    "null",
    "nan",
    "n/a",
    "#n/a",
    "unknown",
    "undefined",
    "[]",
    "n.a.",
    "tbd",
}
_SEVERAL = re.compile(r"[;|]|,(?!\d)| or ")
_ANY_GROUP = re.compile(r"FULLR\d?|\*")


def is_blank(text: str) -> bool:
    """Whether a field says that its value is unknown. NA is missing data, and Na is sodium."""
    return not text or text.strip().casefold() in _BLANKS or text.strip() in ("NA", "#NUM!")


@lru_cache(maxsize=1 << 12)  # a substance recurs in each compartment
def stated_formula(text: str, charge: Number | None = None) -> tuple[Formula, Number | None]:
    """Read a formula field, which may end with the charge. Raises ValueError.

    `text` may be a hydrate, or several formulas that agree. `charge` is the one that is stated elsewhere.

    >>> formula, charge = stated_formula("HCOO-")
    >>> str(formula), charge
    ('CHO2', -1)
    """
    if _SEVERAL.search(text):
        readings = {stated_formula(part, charge) for part in _SEVERAL.split(text) if not is_blank(part)}
        if len(readings) != 1:
            raise ValueError(f"the formulas in {text!r} differ")
        return readings.pop()
    text = plain_formula(text).replace(" ", "")
    text = _ANY_GROUP.sub("R", re.sub(r"(?<=[\w)])(?:\*|x(?=\d))(?=[\d./]*H2O$)", "·", text))
    body, written = split_charge(text)
    if body != text and re.search(r"\d[+-]$", text) and written != charge and not METAL_ION.fullmatch(text):
        raise ValueError(f"the last digit of {text!r} is a count or a charge")
    formula = parse_adduct(body)
    return formula, written if charge is None and body != text else charge


@lru_cache(maxsize=256)
def stated_charge(text: str) -> Number | None:
    """Read a charge field: -2, +1, 2- or nothing. Raises EntryError."""
    if is_blank(text):
        return None
    if _SEVERAL.search(text):
        charges = {stated_charge(part) for part in _SEVERAL.split(text)} - {None}
        if len(charges) > 1:
            raise EntryError(f"the charges in {text!r} differ")
        return charges.pop() if charges else None
    text = tidy(text).strip()
    return number(text[-1] + text[:-1] if text[-1] in "+-" else text.replace(",", "."))


def element_counts(counts: list[tuple[str, Number]]) -> tuple[Formula, Number]:
    """Read a composition as Chemkin and Cantera give it: symbols in any case, and E for electrons."""
    atoms: dict[str, Number] = {}
    for symbol, count in counts:
        atoms[symbol.capitalize()] = atoms.get(symbol.capitalize(), 0) + count
    charge = -atoms.pop("E", 0)
    if any(count < 0 for count in atoms.values()):
        raise EntryError("a count of atoms is negative")
    return Formula.of(atoms), charge
