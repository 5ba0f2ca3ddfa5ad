"""Formulas and charges, from a file's formula field and from names such as `HCO+` and `c-C3H2`."""

import re
import unicodedata

from explorer.formats.numerals import number
from explorer.formats.problems import EntryError
from explorer.formats.source import tidy
from explorer.model.elements import NAMES
from explorer.model.formula import Formula
from explorer.model.numbers import Number

Composition = tuple[Formula, int]
"""A formula and a charge."""

ELECTRON: Composition = (Formula(), -1)

_BLANKS = {"", "-", ".", "?", "none", "null", "nan", "n/a", "#n/a", "unknown", "undefined", "[]"}
_ANY_GROUP = re.compile(r"FULLR\d?|\*")
_CHARGE = re.compile(r"(?:\^(\d*)([+-])|\((\d*)([+-])\)|([+-])(\d{1,2})|(\++|-+))$")
_METAL_ION = re.compile(r"([A-Z][a-z])([2-7])\+")
_COVALENT = {"He", "Ne", "Ar", "Kr", "Xe", "Cl", "Br", "Si"}
_ISOMER = re.compile(r"(?:[clntisop]|cis|trans|iso|cyc|ortho|para)-(?=[A-Z(])")
_STATE = re.compile(r"(?:\((?:[gls]|aq|S|T|\d[SPD])\)|\*)$")
_UPPER_CASED = re.compile(r"HE|LI|NE|NA|MG|AL|SI|CL|AR|CA|TI|CR|MN|FE|ZN|BR|KR|XE")


def is_blank(text: str) -> bool:
    """Whether a field says that its value is unknown. NA is missing data, and Na is sodium."""
    return text.strip().casefold() in _BLANKS or text.strip() in ("NA", "#NUM!")


def stated_formula(text: str, charge: Number | None = None) -> tuple[Formula, Number | None]:
    """Read a formula field, which may end with the charge. Raises ValueError.

    >>> formula, charge = stated_formula("HCOO-")
    >>> str(formula), charge
    ('CHO2', -1)
    """
    text = _ANY_GROUP.sub("R", _plain(text).replace(" ", ""))
    body, written = _split_charge(text)
    if body != text and re.search(r"\d[+-]$", text) and written != charge and not _METAL_ION.fullmatch(text):
        raise ValueError(f"the last digit of {text!r} is a count or a charge")
    formula = Formula.parse(body)
    return formula, written if charge is None and body != text else charge


def stated_charge(text: str) -> Number | None:
    """Read a charge field: -2, +1, 2- or nothing. Raises EntryError."""
    if is_blank(text):
        return None
    text = tidy(text).strip()
    return number(text[-1] + text[:-1] if text[-1] in "+-" else text.replace(",", "."))


def formula_from_name(name: str, *, upper_cased: bool = False) -> Composition | None:
    """Read a name as a formula of real elements with its charge, or return None.

    Isomer prefixes and states are left out. With `upper_cased`, HE is helium and SIO is silicon monoxide.

    >>> [(str(formula), charge) for formula, charge in map(formula_from_name, ["c-C3H3+", "Fe3+", "e-"])]
    [('C3H3', 1), ('Fe', 3), ('', -1)]
    >>> formula_from_name("ATP") is None
    True
    """
    if name in ("e-", "E-"):
        return ELECTRON
    body, charge = _split_charge(_STATE.sub("", _plain(name)))
    body = _STATE.sub("", body)
    if prefix := _ISOMER.match(body):
        body = body[prefix.end() :]
    if upper_cased:
        body = _UPPER_CASED.sub(lambda symbol: symbol[0].capitalize(), body)
    try:
        formula = Formula.parse(body)
    except ValueError:
        return None
    if "." in body or re.search(r"(?<!\d)0", body) or any(atom not in NAMES for atom, _ in formula.atoms):
        return None
    return formula, charge


def _plain(text: str) -> str:
    """Turn subscripts into digits, and a superscript charge into ^2+."""
    if text.isascii():
        return text.strip()
    return tidy(unicodedata.normalize("NFKC", re.sub("([²³⁴⁵⁶]?[⁺⁻])$", r"^\1", text.strip())))


def _split_charge(text: str) -> tuple[str, int]:
    """Cut off a charge written as +, --, +2, ^2+ or (2+). Fe3+ is a metal ion, and H3+ has three atoms."""
    if (metal := _METAL_ION.fullmatch(text)) and metal[1] not in _COVALENT:
        return metal[1], int(metal[2])
    found = _CHARGE.search(text, max(0, len(text) - 12))
    if not found:
        return text, 0
    sign = found[2] or found[4] or found[5] or found[7]
    size = int(found[1] or found[3] or found[6] or len(sign))
    return text[: found.start()], size if sign[0] == "+" else -size


def element_counts(counts: list[tuple[str, Number]]) -> tuple[Formula, Number]:
    """Read a composition as Chemkin and Cantera give it: symbols in any case, and E for electrons."""
    atoms: dict[str, Number] = {}
    for symbol, count in counts:
        atoms[symbol.capitalize()] = atoms.get(symbol.capitalize(), 0) + count
    charge = -atoms.pop("E", 0)
    if any(count < 0 for count in atoms.values()):
        raise EntryError("a count of atoms is negative")
    return Formula.of(atoms), charge
