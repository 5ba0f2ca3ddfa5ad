"""Structures for the straight acyl chains that the compound table lacks: free, on CoA, or on a protein."""

import re
from collections.abc import Iterable
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from explorer.atoms.skeleton import Skeleton, skeleton
from explorer.model.network import Molecule

_ON_PROTEIN = re.compile(r"ACP|acyl.carrier.protein|\[acp\]|-acp\b", re.IGNORECASE)
_STRAIGHT = re.compile(
    r"acet|propi|propan|malon|but|pent|valer|hex|hept|oct|non|dec|cos[ae]n|capr|laur|myrist|palm|stear|ole|vacc|acyl\b"
)
_BRANCHED = re.compile(r"methyl|ethyl|iso|phen|benz|cycl|amino|carboxy|di[ho]|epox|ester")
_PANTETHEINE = "SCCNC(=O)CCNC(=O)C(O)C(C)(C)COP(O)(=O)O"
_COA = _PANTETHEINE + "P(O)(=O)OCC1OC(C(O)C1OP(O)(O)=O)n1cnc2c(N)ncnc12"
_CARRIERS = {
    "acid": ("O", 0, 1),
    "CoA": (_COA, 21, 16),
    "ACP": (_PANTETHEINE + "*", 11, 7),
    "R": ("S*", 0, 0),
}
"""Each carrier's SMILES from the atom that binds the acyl, and its carbons and oxygens."""


class Acyl(NamedTuple):
    """An acyl compound's SMILES, the `carbons` of its acyl, and whether its carrier is a protein."""

    smiles: str
    carbons: int
    on_protein: bool


def acyls(molecules: Iterable[Molecule]) -> dict[str, Acyl]:
    """Return a structure for each of `molecules` whose name and formula are those of a plain acyl compound.

    An oxygen more is taken to be at C3, as in the making and breaking of fatty acids. Double bonds are left
    out, since they do not change which carbon goes where.
    """
    found = {}
    for molecule in molecules:
        if molecule.formula and (carrier := _carrier(molecule)):
            tail, carbons, oxygens = _CARRIERS[carrier]
            size = molecule.formula.count("C") - carbons
            more = molecule.formula.count("O") - oxygens - 1
            name = _ON_PROTEIN.sub("", molecule.name).casefold()
            if size == 0 and carrier == "ACP":
                found[molecule.id] = Acyl(tail, 0, True)
            elif size == int(size) > 1 and _STRAIGHT.search(name) and not _BRANCHED.search(name):
                n, middle = int(size), "C(=O)" if re.search("oxo|keto|acetoacet", name) else "C(O)"
                chains = {
                    0: "C" * (n - 1),
                    1: n > 3 and "C" * (n - 3) + middle + "C",
                    2: n == 3 and "OC(=O)C",
                }
                if (chain := chains.get(int(more))) and (carrier != "acid" or not more):
                    found[molecule.id] = Acyl(f"{chain}C(=O){tail}", n, carrier == "ACP")
    return found


def _carrier(molecule: Molecule) -> str | None:
    formula = molecule.formula
    counts = tuple(formula.count(symbol) for symbol in "NPS") if formula else ()
    if _ON_PROTEIN.search(molecule.name) or "ACP" in molecule.id:
        return "ACP" if counts == (2, 1, 1) else "R" if counts == (0, 0, 1) else None
    if counts == (7, 3, 1) and re.search("coa|coenzyme a", molecule.name, re.IGNORECASE):
        return "CoA"
    plain = formula and {symbol for symbol, _ in formula.atoms} == {"C", "H", "O"}
    return "acid" if plain and re.search(r"ate\b|ic acid", molecule.name) else None


@cache
def acyl_skeleton(compound: Acyl) -> Skeleton:
    """Return its skeleton, with a protein's pantetheine told from CoA's so that only the acyl moves."""
    smiles, acyl, on_protein = compound
    found = skeleton(smiles)
    kinds = tuple(kind._replace(carried=int(on_protein and i >= acyl)) for i, kind in enumerate(found.kinds))
    views = tuple(view + kind.carried for view, kind in zip(found.views, kinds, strict=True))
    return replace(found, kinds=kinds, views=views, smiles=None)
