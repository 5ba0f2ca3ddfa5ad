"""Letter maps, as in `A (abc) -> B (bc) + CO2 (a)`: checking them, and what they say of the network."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain, count

from explorer.model.atoms import CarbonMap, Term, moves
from explorer.model.errors import InputError
from explorer.model.formula import Formula
from explorer.model.network import Lettered, Network
from explorer.model.numbers import Number, show
from explorer.model.reacton import AtomMap
from explorer.model.wording import counted, listing

LETTERS = "letters"
"""The `formula_origin` of a molecule of which only the carbons are known, from its letters."""

_ROUNDING = 2e-3  # three variants are written with 0.333 each
_MOST_FAULTS = 20


def with_carbons(network: Network) -> Network:
    """Check a network's letter maps, and give their carbons to the molecules that have no formula.

    Raises InputError, naming each reaction whose letters do not balance or do not fit a molecule.
    """
    lettered = {reaction.id: reaction.letters for reaction in network.reactions if reaction.letters}
    if not lettered:
        return network
    counts = checked(lettered, network)
    molecules = tuple(
        replace(m, formula=Formula.of({"C": counts[m.id]}), formula_origin=LETTERS)
        if m.formula is None and m.id in counts
        else m
        for m in network.molecules
    )
    return replace(network, molecules=molecules)


def checked(lettered: Mapping[str, Sequence[Lettered]], network: Network) -> dict[str, int]:
    """Return the carbons of each molecule in the `lettered` terms of some reactions, or raise InputError."""
    first: dict[str, tuple[int, str]] = {}
    faults = []
    for reaction, terms in lettered.items():
        found = list(_imbalances(terms))
        for molecule, _, letters in terms:
            if not letters:
                continue
            formula = network.molecule[molecule].formula
            size, where = first.setdefault(molecule, (len(letters), reaction))
            if formula is not None and formula.count("C") != len(letters):
                held = show(formula.count("C"))
                found.append(
                    f"{molecule} ({letters}) has {counted(len(letters), 'letter')}, "
                    f"but its formula {formula} has {held} carbons"
                )
            elif size != len(letters):
                found.append(f"{molecule} has {counted(len(letters), 'letter')} here, and {size} in {where}")
        faults += [f"The letter map of {reaction} is wrong: {fault}." for fault in dict.fromkeys(found)]
    if faults:
        prefix = f"{network.source}: " if network.source else ""
        raise InputError("\n".join(prefix + fault for fault in faults[:_MOST_FAULTS]))
    return {molecule: size for molecule, (size, _) in first.items()}


def _imbalances(terms: Sequence[Lettered]) -> Iterator[str]:
    used: dict[str, Number] = defaultdict(int)
    made: dict[str, Number] = defaultdict(int)
    for molecule, coefficient, letters in terms:
        if twice := [letter for letter, n in Counter(letters).items() if n > 1]:
            yield f"{molecule} ({letters}) has {listing(twice)} more than once"
            return
        for letter in letters:
            side = made if coefficient > 0 else used
            side[letter] += max(coefficient, -coefficient)
    if not any(used.values()) or not any(made.values()):
        return  # a feed or a drain
    for only, other, name in ((used, made, "reactants"), (made, used, "products")):
        if alone := [letter for letter in only if letter not in other]:
            yield f"{listing(alone)} {'is' if len(alone) == 1 else 'are'} only among the {name}"
    for letter, n in used.items():
        if letter in made and abs(float(n - made[letter])) > _ROUNDING * n:
            yield f"the reactants have {show(n)} of {letter}, and the products {show(made[letter])}"
            return


def from_letters(terms: Sequence[Lettered]) -> CarbonMap:
    """Return the map that some lettered terms state.

    >>> from_letters([Lettered("A", -1, "ab"), Lettered("B", 1, "ba")]).terms[1]
    Term(molecule='B', coefficient=1, marks=(2, 1))
    """
    marks: dict[str, int] = {}
    return CarbonMap(
        tuple(
            Term(molecule, coefficient, tuple(marks.setdefault(x, len(marks) + 1) for x in letters))
            for molecule, coefficient, letters in terms
            if letters and coefficient
        ),
        "given",
    )


def to_letters(carbon_map: CarbonMap) -> list[Lettered]:
    """Return a map's terms with letters: a to z, A to Z, and then those of other scripts.

    The smallest molecules get theirs first, so that cofactors are left with the strange ones.
    """
    supply = map(chr, chain(range(97, 123), range(65, 91), range(0x430, 0x450), count(0x4E00)))
    letters: dict[int, str] = defaultdict(lambda: next(supply))
    terms = sorted(carbon_map.terms, key=lambda term: (term.coefficient > 0, len(term.marks), term.molecule))
    return [Lettered(m, n, "".join(letters[mark] for mark in marks)) for m, n, marks in terms]


def carbon_transfers(carbon_map: CarbonMap) -> AtomMap:
    """Return how much carbon a map moves from each reactant to each product."""
    moved: dict[tuple[str, str], Number] = defaultdict(int)
    for ((source, _), (target, _)), amount in moves(carbon_map.terms).items():
        moved[source, target] += amount
    return {"C": dict(moved)}
