"""Mapped reaction SMILES, to maps by position and back."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction

from explorer.atoms.mapping import turned
from explorer.atoms.search import best_map
from explorer.atoms.skeleton import Skeleton, skeleton
from explorer.model.atoms import CarbonMap, Term, moves
from explorer.model.formula import Formula
from explorer.model.network import Lettered, Network, Reaction
from explorer.model.smiles import nodes, with_marks

Shapes = Callable[[str], Skeleton | None]
"""Gives a molecule's skeleton, by its id."""


def from_drawing(
    drawn: Sequence[Lettered], shapes: Shapes, own: Callable[[], CarbonMap | None]
) -> CarbonMap | None:
    """Return the map that some `drawn` terms state, or None unless they pair every carbon.

    A drawing does not say which arm of a molecule such as citrate is which, unless it is spelled as the
    molecule's own SMILES is. There, the map from the structures, which `own` gives, wins if it differs in
    nothing else.
    """
    written, unsure = [], False
    for molecule, coefficient, smiles in drawn:
        theirs, ours = skeleton(_bare(smiles)), shapes(molecule)
        if not len(theirs):
            continue
        if ours is None or len(ours) != len(theirs):
            return None
        atoms = nodes(smiles)
        marks = [atoms[i].mark for i in theirs.written]
        if theirs.smiles != _bare(ours.smiles or ""):
            found = best_map([ours], [theirs])
            marks = [marks[k] for k in found.image]
            unsure |= len(set(ours.classes)) < len(set(ours.orbits))
        written.append((Term(molecule, coefficient, tuple(marks)), ours))
    moved = Counter((term.marks, shape) for term, shape in written)  # twice if it only changes its place
    terms = [one for t, shape in written for one in ([t] if moved[t.marks, shape] > 1 else turned(t, shape))]
    used, made = (
        {x for term in terms if (term.coefficient > 0) == side for x in term.marks} for side in (False, True)
    )
    if not used or used != made or 0 in used:
        return None
    given = CarbonMap(tuple(terms), "given")
    if unsure and (other := own()) and _blurred(other, shapes) == _blurred(given, shapes):
        return other._replace(evidence="given", stopped=False)
    return given._replace(tied=unsure)


def _bare(smiles: str) -> str:
    """Spell a structure with no map numbers, and with every carbon in brackets."""
    carbons = {i: 1 for i, atom in enumerate(nodes(smiles)) if atom.symbol == "C"}
    return with_marks(with_marks(smiles, carbons), {})


def _blurred(carbon_map: CarbonMap, shapes: Shapes) -> dict[object, Fraction]:
    """Return what a map moves between the classes of carbons that look alike."""
    sums: dict[object, Fraction] = {}
    for pair, amount in moves(carbon_map.terms).items():
        key = tuple((m, (shape := shapes(m)) and shape.classes[position - 1]) for m, position in pair)
        sums[key] = sums.get(key, Fraction(0)) + amount
    return sums


def _has_atoms(smiles: str, formula: Formula) -> bool:
    drawn = Counter(atom.symbol for atom in nodes(smiles))
    return all(drawn[symbol] == n for symbol, n in formula.atoms if symbol != "H")


def to_drawing(
    reaction: Reaction, carbon_map: CarbonMap | None, network: Network, structures: Mapping[str, str]
) -> str | None:
    """Return a reaction as mapped SMILES, or None unless it has whole molecules that all have a structure.

    `structures` has each molecule's SMILES with its positions as map numbers. A molecule with no carbon is
    left out if its SMILES is unknown. A symmetric one is drawn one way round.
    """
    copies: dict[tuple[str, bool, frozenset[int]], Term] = {}
    for term in carbon_map.terms if carbon_map else ():
        key = term.molecule, term.coefficient > 0, frozenset(term.marks)
        first = copies.get(key, term._replace(coefficient=0))
        copies[key] = first._replace(coefficient=first.coefficient + max(term.coefficient, -term.coefficient))
    numbers: dict[tuple[int, int], int] = {}
    sides = []
    for made, side in enumerate(reaction.sides(1)):
        texts = []
        for molecule, coefficient in side.items():
            own = [term for key, term in copies.items() if key[:2] == (molecule, made)]
            formula = network.molecule[molecule].formula
            if not own and formula is not None and not formula.count("C"):
                smiles = network.molecule[molecule].smiles
                if smiles and _has_atoms(smiles, formula):
                    texts += [smiles] * max(1, round(coefficient))
                continue
            whole = all(term.coefficient == int(term.coefficient) and all(term.marks) for term in own)
            if (
                "." in structures.get(molecule, ".")
                or not whole
                or sum(term.coefficient for term in own) != coefficient
            ):
                return None
            places = {i: atom.mark - 1 for i, atom in enumerate(nodes(structures[molecule])) if atom.mark}
            for term in own:
                for copy in range(int(term.coefficient)):
                    marks = {
                        i: numbers.setdefault((term.marks[p], copy), len(numbers) + 1)
                        for i, p in places.items()
                    }
                    texts.append(with_marks(structures[molecule], marks))
        sides.append(".".join(texts))
    return ">>".join(sides) if numbers else None
