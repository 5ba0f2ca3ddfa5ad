"""What KPP and FACSIMILE share: sums of species, and the few names that are safe to read as formulas."""

import re
from collections.abc import Container

from explorer.formats.decoding.numerals import number
from explorer.formats.decoding.problems import EntryError, quoted
from explorer.model.formula import Formula
from explorer.model.formula_names import formula_from_name
from explorer.model.numbers import Number

# Most names only look like formulas: C51O2 has five carbons, NA is a nitrate and ISOP is isoprene.
_SPELLED = """
    H H2 O O2 O3 OH HO HO2 H2O H2O2 N N2 NO NO2 NO3 N2O N2O3 N2O4 N2O5 HNO HONO HNO2 HNO3 HNO4 HO2NO2 NH2 NH3
    S SO SO2 SO3 HSO3 H2S H2SO4 OCS CS2 CO CO2 CH3 CH4 HCO HCHO CH2O CH3O CH3O2 CH3OO CH3OH CH3OOH HCOOH CH2OO
    CH3NO3 CH3ONO2 CH3O2NO2 HCN C2H2 C2H4 C2H6 C3H6 C3H8 C5H8 CH3CHO CH3CO3 CH3CO2H CH3COOH CH3CO3H CH3COCH3
    C2H5O2 C2H5OH C2H5OOH Cl Cl2 ClO OClO ClOO Cl2O2 HCl HOCl ClNO2 ClNO3 ClONO2 Br Br2 BrO HBr HOBr BrNO2
    BrNO3 BrONO2 BrCl CH3Cl CH3Br
"""
_KNOWN = {name.upper(): name for name in _SPELLED.split()}
_KNOWN |= {"O1D": "O", "O3P": "O", "HG0": "Hg", "PAN": "C2H3NO5"}
_PROPERLY_CASED = re.compile(r"(?=.*[a-z])(?:(?:Hg|Br|Cl|[CHNOSFI])[2-9]?)+")
_TERM = re.compile(
    r"\s*([+-]\s*-?)?\s*(?:(\d+\.?\d*|\.\d+)([eEdD][+-]?\d+(?=[\s*]+[A-Za-z]))?\s*\*?)?\s*([A-Za-z_]\w*)\s*"
)

FROM_NAME = "name"
"""The `formula_origin` of a formula that `usual_formula` gave."""


def usual_formula(name: str) -> Formula | None:
    """Return the formula of a small molecule whose `name` means the same in every mechanism.

    >>> [str(usual_formula(name)) for name in ("O1D", "CLONO2", "HgBrOH", "C51O2", "NA")]
    ['O', 'ClNO3', 'BrHHgO', 'None', 'None']
    """
    spelled = _KNOWN.get(name.upper(), name if _PROPERLY_CASED.fullmatch(name[:50]) else "")
    found = formula_from_name(spelled) if spelled else None
    return found[0] if found else None


def terms(text: str, dummies: Container[str] = ()) -> list[tuple[str, Number]]:
    """Read the `text` of a sum such as `2O + .5 NO - O2`, less the `dummies`, which are in upper case.

    >>> terms("2O + hv - O2", {"HV"})
    [('O', 2), ('O2', -1)]
    """
    found: list[tuple[str, Number]] = []
    text = " ".join(text.split())
    position = 0
    while position < len(text):
        term = _TERM.match(text, position)
        if not term or (position and not term[1]):
            raise EntryError(
                f"{quoted(text[position:], 30)} is not a species with its sign, in {quoted(text)}"
            )
        sign, digits, exponent, name = term.groups("")
        if name.upper() not in dummies:
            n = number(digits + exponent) if digits else 1
            found.append((name, -n if sign.count("-") == 1 else n))
        position = term.end()
    return found
