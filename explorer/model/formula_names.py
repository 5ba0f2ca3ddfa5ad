"""Formulas and charges that are spelled in names, such as `HCO+` and `c-C3H2`."""

import re
import unicodedata
from fractions import Fraction

from explorer.model.elements import NAMES
from explorer.model.formula import Formula
from explorer.model.numbers import Number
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
_STATE = re.compile(r"(?: ?\((?:[gls]|aq|S|T|\d[SPD])\)|[*.·•∙]|(?<=^O)(?:1[DS]|3P))$")
_DOT = re.compile(r"[·•∙⋅]|\.(?=[A-Z(\[])")
_WATER = re.compile(r"(?<![^\d]0)\.(?=(?:\d+|\d\.\d+|\d/\d)H2O$)")
_COUNTER_IONS = ("Na", "K", "Li", "Ca", "Mg", "Cl", "Br")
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
        formula = parse_adduct(body.lstrip("·•∙"))
    except ValueError:
        return None
    if re.search(r"(?<!\d)0", body) or any(
        atom not in NAMES or n.denominator > 1 for atom, n in formula.atoms
    ):
        return None
    return formula, charge


def parse_adduct(text: str) -> Formula:
    """Read `text` as a formula whose parts dots may join, as in hydrates and salts. Raises ValueError.

    >>> [str(parse_adduct(text)) for text in ("CuSO4.5H2O", "C4H4O6.2Na", "CH1.8O0.5")]
    ['CuH10O9S', 'C4H4Na2O6', 'CH1.8O0.5']
    """
    if text.isalnum():
        return Formula.parse(text)
    parts = [part for piece in _DOT.split(text.replace("⁄", "/")) for part in _undotted(piece)]
    if len(parts) == 1:
        return Formula.parse(text)
    counts: dict[str, Number] = {}
    for part in parts:
        times = re.match(r"\d{1,9}(?:\.\d{1,9}|/[1-9]\d{0,8})?|", part)
        assert times is not None
        for atom, n in Formula.parse(part[times.end() :]).atoms:
            counts[atom] = counts.get(atom, 0) + n * Fraction(times[0] or 1)
    return Formula.of(counts)


def _undotted(text: str) -> list[str]:
    """Cut at a point before a digit, where that is no decimal mark."""
    if water := _WATER.search(text):
        salt = _undotted(text[: water.start()])
        if len(re.findall("[A-Z]", "".join(salt))) > 1 and not any("." in part for part in salt):
            return [*salt, text[water.end() :]]
    before, _, after = text.partition(".")
    if after[:1].isdigit() and "." not in after and not re.search(r"(?:\D0|\)\d*)$", before):
        first, second = (set(re.findall("[A-Z][a-z]*", part)) for part in (before, after))
        if first & second or (after.lstrip("0123456789") in _COUNTER_IONS and "C" in first):
            return [before, after]
    return [text]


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
