"""The atoms, formula and charge of a SMILES string, with hydrogens filled in as OpenSMILES lays down."""

import operator
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from explorer.model.elements import NAMES
from explorer.model.formula import Formula
from explorer.model.formula_names import Composition

_TOKEN = re.compile(
    r"(?P<bare>Cl|Br|[BCNOPSFIbcnops*])"
    r"|\[(?P<isotope>\d{0,3})(?P<symbol>[A-Z][a-z]?|se|as|te|[bcnops*])"
    r"(?P<turn>@@?(?:(?:TH|AL|SP|TB|OH)\d\d?)?)?"
    r"(?P<hydrogens>H\d?)?(?P<charge>[+-]\d\d?|\++|-+)?(?::(?P<map>\d{1,9}))?\]"
    r"|(?P<ring>%\d\d|\d)|(?P<bond>[-=#$:/\\])|(?P<mark>[().])",
    re.ASCII,
)
_ORDERS = {"=": 2, "#": 3, "$": 4}
_VALENCES = {"B": (3,), "C": (4,), "N": (3, 5), "O": (2,), "P": (3, 5), "S": (2, 4, 6), "*": (0,)}


@dataclass(slots=True, eq=False)
class _Atom:
    symbol: str
    stated_hydrogens: int | None = None
    charge: int = 0
    isotope: str = ""
    map_number: int = 0
    bonds: int = 0
    neighbours: list[tuple[int, "_Atom"]] = field(default_factory=list)
    token: re.Match[str] | None = None
    written: list["_Atom | str"] = field(default_factory=list)  # neighbours in order; "H", or an open ring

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


def mapped_atoms(smiles: str) -> tuple[tuple[str, int], ...]:
    """Return each written atom of `smiles` with its map number, which is 0 where it has none.

    >>> mapped_atoms("[CH3:2]O")
    (('C', 2), ('O', 0))
    """
    return tuple((atom.symbol.capitalize(), atom.map_number) for atom in _atoms(smiles) or ())


class Node(NamedTuple):
    """An atom of a structure, with the order of its bond to each neighbour, by index.

    `turn` is empty unless the atom is a marked tetrahedral centre. It then has the four neighbours, with -1
    for hydrogen, in an order in which the last three run anticlockwise when seen from the first.
    """

    symbol: str
    hydrogens: int
    bonds: Mapping[int, int]
    mark: int = 0
    turn: tuple[int, ...] = ()


def nodes(smiles: str) -> list[Node]:
    """Return the written atoms of `smiles` in order, or none if it is not SMILES.

    >>> nodes("N[C@@H:7](C)C=O")[1]
    Node(symbol='C', hydrogens=1, bonds={0: 1, 2: 1, 3: 1}, mark=7, turn=(-1, 0, 2, 3))
    """
    atoms = _atoms(smiles) or []
    index = {atom: i for i, atom in enumerate(atoms)}
    found = []
    for atom in atoms:
        sense = atom.token and atom.token["turn"]
        around = [-1 if isinstance(other, str) else index[other] for other in atom.written]
        turn = around if sense in ("@", "@@") and len(around) == 4 else []
        if turn and sense == "@@":
            turn[:2] = turn[1::-1]
        bonds = {index[other]: order for order, other in atom.neighbours}
        found.append(Node(atom.symbol.capitalize(), atom.hydrogens, bonds, atom.map_number, tuple(turn)))
    return found


def with_marks(smiles: str, marks: Mapping[int, int]) -> str:
    """Return `smiles` with these map numbers, by the index of the atom, and with no others.

    >>> with_marks("C[C@H:9](N)O", {0: 2})
    '[CH3:2][C@H](N)O'
    """
    text, end = "", 0
    for i, atom in enumerate(_atoms(smiles) or ()):
        if (token := atom.token) and (marks.get(i) or token["map"]):
            hydrogens = {0: "", 1: "H"}.get(atom.hydrogens, f"H{atom.hydrogens}")
            inner = token["bare"] + hydrogens if token["bare"] else token[0][1:-1].partition(":")[0]
            text += smiles[end : token.start()] + (f"[{inner}:{marks[i]}]" if marks.get(i) else f"[{inner}]")
            end = token.end()
    return text + smiles[end:]


def write_smiles(atoms: Sequence[tuple[str, int]], bonds: Sequence[tuple[int, int, int]]) -> str:
    """Return SMILES, with no charges or stereo marks, for `atoms` given by symbol and map number.

    `bonds` are two atoms' indices and an order, where 4 is aromatic.

    >>> write_smiles([("C", 1), ("O", 0), ("C", 2)], [(0, 1, 2), (0, 2, 1)])
    '[CH:1](=O)[CH3:2]'
    """
    around: list[dict[int, str]] = [{} for _ in atoms]
    for a, b, order in bonds:
        around[a][b] = around[b][a] = {2: "=", 3: "#"}.get(order, "")
    aromatic = {end for a, b, order in bonds if order == 4 for end in (a, b)}
    children: dict[int, list[int]] = {}
    rings = [""] * len(atoms)
    closures = iter(range(10, 10 + len(bonds)))
    stack = [(i, -1) for i in reversed(range(len(atoms)))]
    roots: list[int] = []
    while stack:
        atom, parent = stack.pop()
        if atom not in children:
            (children[parent] if parent >= 0 else roots).append(atom)
            children[atom] = []
            for other, bond in reversed(around[atom].items()):
                if other not in children:
                    stack.append((other, atom))
                elif other != parent:
                    label = f"{bond}%{next(closures)}"
                    rings[atom] += label
                    rings[other] += label
    texts: dict[int, str] = {}
    for atom in reversed(children):
        symbol = atoms[atom][0]
        plain = symbol in _VALENCES or symbol in ("F", "Cl", "Br", "I")
        own = symbol.lower() if atom in aromatic and symbol in _VALENCES else symbol
        *branches, last = [around[atom][child] + texts.pop(child) for child in children[atom]] or [""]
        token = own if plain else f"[{symbol}]" if symbol in NAMES else "*"
        texts[atom] = token + rings[atom] + "".join(f"({branch})" for branch in branches) + last
    marks = {i: atoms[atom][1] for i, atom in enumerate(children)}
    return with_marks(".".join(texts[root] for root in roots), marks)


def structure_key(smiles: str) -> object:
    """Return a value that all the spellings of a structure share. With stereo marks, it is the text."""
    if re.search(r"[@/\\]", smiles):
        return smiles
    colours = _colours(_atoms(smiles) or [])
    return tuple(sorted(colours.values()))


def same_structure(first: str, second: str) -> bool:
    """Whether two SMILES have the same atoms and bonds. Stereo marks are not compared.

    >>> same_structure("CCO", "[OH]C[CH3]"), same_structure("CCO", "COC")
    (True, False)
    """
    import networkx

    graphs = [networkx.Graph(), networkx.Graph()]
    for graph, smiles in zip(graphs, (first, second), strict=True):
        for atom, colour in _colours(_atoms(smiles) or []).items():
            graph.add_node(atom, colour=colour)
            graph.add_edges_from((atom, other, {"order": order}) for order, other in atom.neighbours)
    return bool(networkx.is_isomorphic(*graphs, node_match=operator.eq, edge_match=operator.eq))


def _colours(atoms: list[_Atom]) -> dict[_Atom, int]:
    """Describe each atom by what lies within a few bonds of it."""
    colours = {atom: hash((atom.symbol, atom.hydrogens, str(atom.charge), atom.isotope)) for atom in atoms}
    for _ in range(min(len(atoms), 8)):
        around = {atom: sorted((order, colours[other]) for order, other in atom.neighbours) for atom in atoms}
        colours = {atom: hash((colours[atom], *around[atom])) for atom in atoms}
    return colours


@lru_cache(maxsize=1024)  # no caller changes the atoms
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
            atoms[-1].token = token
            if last:
                _join(last, atoms[-1], bond)
                last.written.append(atoms[-1])
                atoms[-1].written.append(last)
            atoms[-1].written += ["H"] * (atoms[-1].stated_hydrogens or 0)
            last, bond = atoms[-1], ""
        elif last is None or (bond and not token["ring"]):
            return None
        elif token["bond"]:
            bond = token["bond"]
        elif ring := token["ring"]:
            if ring in rings:
                first, first_bond = rings.pop(ring)
                _join(first, last, bond or first_bond)
                first.written[first.written.index(ring)] = last
                last.written.append(first)
            else:
                last.written.append(ring)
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
        token["isotope"],
        int(token["map"] or 0),
    )


def _join(first: _Atom, second: _Atom, bond: str) -> None:
    first.bonds += _ORDERS.get(bond, 1)
    second.bonds += _ORDERS.get(bond, 1)
    first.neighbours.append((_ORDERS.get(bond, 1), second))
    second.neighbours.append((_ORDERS.get(bond, 1), first))
