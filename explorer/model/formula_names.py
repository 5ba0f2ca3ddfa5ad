"""Formulas and charges that are spelled in names, such as `HCO+` and `c-C3H2`."""

import re
import unicodedata

from explorer.model.elements import NAMES
from explorer.model.formula import Formula
from explorer.model.wording import tidy

Composition = tuple[Formula, int]
"""A formula and a charge."""

ELECTRON: Composition = (Formula(), -1)

_CHARGE = re.compile(r"(?:\^(\d*)([+-])|\((\d*)([+-])\)|([+-])(\d{1,2})|(\++|-+))$")
METAL_ION = re.compile(r"([A-Z][a-z])([2-7])\+")
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
_RAISED = str.maketrans("²³⁴⁵⁶⁺⁻", "23456+-")
_RAISED_CHARGE = re.compile(r"((?<![A-Za-z])[A-Z][a-z](?=[²³⁴⁵⁶]⁺))?([²³⁴⁵⁶]?)([⁺⁻])")
_COVALENT = {"He", "Ne", "Ar", "Kr", "Xe", "Cl", "Br", "Si"}
_ISOMER = re.compile(r"(?:[clntisop]|cis|trans|iso|cyc|ortho|para)-(?=[A-Z(])")
_STATE = re.compile(r"(?:\((?:[gls]|aq|S|T|\d[SPD])\)|\*)$")
_UPPER_CASED = re.compile(r"HE|LI|NE|NA|MG|AL|SI|CL|AR|CA|TI|CR|MN|FE|ZN|BR|KR|XE")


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
    body, charge = split_charge(_STATE.sub("", plain_formula(name)))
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


def plain_formula(text: str) -> str:
    """Turn subscripts into digits, and a superscript charge into ^2+."""
    if text.isascii():
        return text.strip()
    return tidy(unicodedata.normalize("NFKC", re.sub("([²³⁴⁵⁶]?[⁺⁻])$", r"^\1", text.strip())))


def plain_name(name: str) -> str:
    """Spell the subscripts and the superscript charge of a name as a keyboard does.

    >>> plain_name("H₂O"), plain_name("NH₄⁺"), plain_name("Fe³⁺"), plain_name("SO₄²⁻")
    ('H2O', 'NH4+', 'Fe3+', 'SO4^2-')
    """
    name = name.translate(_SUBSCRIPTS)
    return _RAISED_CHARGE.sub(
        lambda found: (found[1] or "^" * bool(found[2])) + (found[2] + found[3]).translate(_RAISED), name
    )


def split_charge(text: str) -> tuple[str, int]:
    """Cut off a charge written as +, --, +2, ^2+ or (2+). Fe3+ is a metal ion, and H3+ has three atoms."""
    if (metal := METAL_ION.fullmatch(text)) and metal[1] not in _COVALENT:
        return metal[1], int(metal[2])
    found = _CHARGE.search(text, max(0, len(text) - 12))
    if not found:
        return text, 0
    sign = found[2] or found[4] or found[5] or found[7]
    size = int(found[1] or found[3] or found[6] or len(sign))
    return text[: found.start()], size if sign[0] == "+" else -size
