"""Molecules and their parts, as counts of atoms.

The *skeleton* of a piece is every atom but oxygen and hydrogen. Pairing accounts for skeletons exactly.
Oxygen, which water adds and takes away, is only evidence, and hydrogen, which depends on the protonation
state that a file assumes, only breaks ties.
"""

from collections.abc import Container
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from explorer.model.formula import Formula
from explorer.model.numbers import Number, exact

Atoms = tuple[tuple[str, Number], ...]


class Piece(NamedTuple):
    """A molecule or a part of one. What is left after a cut may have a negative count of O or H."""

    carbon: Number = 0
    nitrogen: Number = 0
    phosphorus: Number = 0
    sulphur: Number = 0
    others: Atoms = ()
    oxygen: Number = 0
    hydrogen: Number = 0


NO_SKELETON = Piece()[:5]
WATER = Piece(oxygen=1, hydrogen=2)


def element_of(symbol: str) -> str:
    """Return the element of an isotope's `symbol`, and any other as it is.

    >>> [element_of(symbol) for symbol in ("D", "T", "Fe")]
    ['H', 'H', 'Fe']
    """
    return "H" if symbol in ("D", "T") else symbol


@lru_cache(maxsize=1 << 14)
def as_elements(atoms: Atoms) -> Atoms:
    """Count the isotopes among `atoms` as their elements, since they react alike."""
    counts: dict[str, Number] = {}
    for symbol, count in atoms:
        element = element_of(symbol)
        counts[element] = counts.get(element, 0) + count
    return tuple(counts.items())


@lru_cache(maxsize=1 << 14)
def piece_of(formula: Formula) -> Piece:
    """Return a whole molecule as a piece."""
    atoms = dict(as_elements(formula.atoms))
    c, n, p, s, o, h = (atoms.pop(symbol, 0) for symbol in "CNPSOH")
    return Piece(c, n, p, s, tuple(sorted(atoms.items())), o, h)


@lru_cache(maxsize=1 << 14)
def skeleton(piece: Piece) -> Atoms:
    """Return the symbols and counts of a piece's skeleton.

    >>> skeleton(piece_of(Formula.parse("C3H7NO2S")))
    (('C', 3), ('N', 1), ('S', 1))
    """
    return tuple(atom for atom in zip("CNPS", piece[:4], strict=True) if atom[1]) + piece.others


def size(piece: Piece) -> Number:
    """Count the atoms of a piece's skeleton."""
    total = piece.carbon + piece.nitrogen + piece.phosphorus + piece.sulphur
    return total + sum(count for _, count in piece.others) if piece.others else total


def without(parent: Piece, part: Piece) -> Piece | None:
    """Return what is left of `parent` when `part` is cut out, or None if its skeleton does not hold it."""
    c, n, p, s, others, o, h = parent
    if c < part[0] or n < part[1] or p < part[2] or s < part[3]:
        return None
    if part.others:
        rest = dict(others)
        for symbol, count in part.others:
            if rest.get(symbol, 0) < count:
                return None
            rest[symbol] -= count
        others = tuple(atom for atom in rest.items() if atom[1])
    return Piece(c - part[0], n - part[1], p - part[2], s - part[3], others, o - part[5], h - part[6])


def common(a: Piece, b: Piece) -> Piece:
    """Return the largest piece that both hold."""
    theirs = dict(b.others)
    others = tuple((symbol, min(count, theirs[symbol])) for symbol, count in a.others if symbol in theirs)
    c, n, p, s = map(min, a[:4], b[:4])
    return Piece(c, n, p, s, others, min(a.oxygen, b.oxygen), min(a.hydrogen, b.hydrogen))


def restricted(piece: Piece, symbols: Container[str]) -> Piece:
    """Return a piece with only these symbols in its skeleton."""
    c, n, p, s = (count if symbol in symbols else 0 for symbol, count in zip("CNPS", piece[:4], strict=True))
    others = tuple(atom for atom in piece.others if atom[0] in symbols)
    return Piece(c, n, p, s, others, piece.oxygen, piece.hydrogen)


def averaged(piece: Piece) -> tuple[Piece, int]:
    """Return one molecule's worth of a piece, and how many molecules its formula stands for.

    Older models give a lipid of mixed chain lengths the formula of ten or a hundred molecules.

    >>> phosphatidate, molecules = averaged(piece_of(Formula.parse("C3540H6544O800P100")))
    >>> float(phosphatidate.carbon), phosphatidate.phosphorus, molecules
    (35.4, 1, 100)
    """
    c, n, p, s, others, o, h = piece
    for fold in (100, 10) if c >= 150 and not others and 2 * o <= c else ():
        if c >= 15 * fold and not any(count % fold for count in (n, p, s, o)):
            c, n, p, s, o, h = (exact(Fraction(count, fold)) for count in (c, n, p, s, o, h))
            return Piece(c, n, p, s, others, o, h), fold
    return piece, 1


@lru_cache(maxsize=1 << 16)
def likeness(a: Piece, b: Piece) -> float:
    """Return the atoms that two pieces share over those that either has. Hydrogen counts for a tenth.

    >>> round(likeness(piece_of(Formula.parse("HO2")), piece_of(Formula.parse("O2"))), 2)
    0.95
    """
    shared, first, second = (10 * (size(p) + p.oxygen) + p.hydrogen for p in (common(a, b), a, b))
    return float(shared / (first + second - shared)) if shared else 0.0
