"""The formula and charge of a SMILES string, with hydrogens filled in as OpenSMILES lays down."""

import re
from collections import Counter
from dataclasses import dataclass

from explorer.formats.chemistry import Composition
from explorer.model.elements import NAMES
from explorer.model.formula import Formula

_TOKEN = re.compile(
    r"(?P<bare>Cl|Br|[BCNOPSFIbcnops*])"
    r"|\[\d{0,3}(?P<symbol>[A-Z][a-z]?|se|as|te|[bcnops*])(?:@@?(?:(?:TH|AL|SP|TB|OH)\d\d?)?)?"
    r"(?P<hydrogens>H\d?)?(?P<charge>[+-]\d\d?|\++|-+)?(?::\d+)?\]"
    r"|(?P<ring>%\d\d|\d)|(?P<bond>[-=#$:/\\])|(?P<mark>[().])",
    re.ASCII,
)
_ORDERS = {"=": 2, "#": 3, "$": 4}
_VALENCES = {"B": (3,), "C": (4,), "N": (3, 5), "O": (2,), "P": (3, 5), "S": (2, 4, 6), "*": (0,)}


@dataclass(slots=True)
class _Atom:
    symbol: str
    stated_hydrogens: int | None = None
    charge: int = 0
    bonds: int = 0

    @property
    def hydrogens(self) -> int:
        if self.stated_hydrogens is not None:
            return self.stated_hydrogens
        valences = _VALENCES.get(self.symbol.capitalize(), (1,))
        if self.symbol.islower():  # an aromatic atom spends one more bond on its ring
            return max(0, valences[0] - self.bonds - 1)
        return next((valence - self.bonds for valence in valences if valence >= self.bonds), 0)


def formula_from_smiles(smiles: str) -> Composition | None:
    """Return the formula and charge, or None if it is not SMILES. The wildcard * counts as R.

    >>> formula, charge = formula_from_smiles("[O-]C(=O)c1ccccc1")
    >>> str(formula), charge
    ('C7H5O2', -1)
    """
    atoms = _atoms(smiles)
    if not atoms:
        return None
    counts = Counter("R" if atom.symbol == "*" else atom.symbol.capitalize() for atom in atoms)
    if any(symbol not in NAMES and symbol != "R" for symbol in counts):
        return None
    counts["H"] += sum(atom.hydrogens for atom in atoms)
    return Formula.of(counts), sum(atom.charge for atom in atoms)


def _atoms(smiles: str) -> list[_Atom] | None:
    atoms: list[_Atom] = []
    branches: list[_Atom] = []
    rings: dict[str, tuple[_Atom, str]] = {}
    last: _Atom | None = None
    bond, position = "", 0
    while token := _TOKEN.match(smiles, position):
        position = token.end()
        if token["bare"] or token["symbol"]:
            atoms.append(_atom(token))
            if last:
                _join(last, atoms[-1], bond)
            last, bond = atoms[-1], ""
        elif last is None or (bond and not token["ring"]):
            return None
        elif token["bond"]:
            bond = token["bond"]
        elif ring := token["ring"]:
            if ring in rings:
                first, first_bond = rings.pop(ring)
                _join(first, last, bond or first_bond)
            else:
                rings[ring] = (last, bond)
            bond = ""
        elif token["mark"] == "(":
            branches.append(last)
        elif token["mark"] == ".":
            last = None
        elif branches:
            last = branches.pop()
        else:
            return None
    unfinished = position < len(smiles) or branches or rings or bond or last is None
    lone_aromatic = any(atom.symbol.islower() and atom.bonds < 2 for atom in atoms)
    return None if unfinished or lone_aromatic else atoms


def _atom(token: re.Match[str]) -> _Atom:
    if token["bare"]:
        return _Atom(token["bare"])
    hydrogens, charge = token["hydrogens"], token["charge"] or ""
    return _Atom(
        token["symbol"],
        int(hydrogens[1:] or 1) if hydrogens else 0,
        int(charge) if charge[-1:].isdigit() else charge.count("+") - charge.count("-"),
    )


def _join(first: _Atom, second: _Atom, bond: str) -> None:
    first.bonds += _ORDERS.get(bond, 1)
    second.bonds += _ORDERS.get(bond, 1)
