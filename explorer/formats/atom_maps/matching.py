"""Match an atom-mapped reaction with the network's reaction and molecules, and count what goes where."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property

from explorer.formats.atom_maps.molecules import Elements, atoms_in, molecule_named
from explorer.formats.atom_maps.structures import Mapped, Structure
from explorer.formats.decoding.problems import EntryError, quoted
from explorer.formats.models.conventions import ReactionIds
from explorer.model.elements import NAMES
from explorer.model.formula import Formula
from explorer.model.network import Lettered, Network, Reaction
from explorer.model.numbers import Number, exact
from explorer.model.reacton import misfit
from explorer.model.smiles import same_structure

Matches = list[tuple[Structure, list[str]]]
"""Each structure of one side, with the molecules that it may be."""

Drawn = tuple[Lettered, ...]
"""The terms of a map that hold carbon, each with its mapped SMILES."""

_SOLVENT = {"H", "O"}


class AmbiguousError(EntryError):
    """A structure could be either of two isomers."""


class Matcher:
    """Matches maps with one network. Molecules are found by name, or else by their heavy atoms."""

    def __init__(self, network: Network, ids: ReactionIds) -> None:
        self.network, self.ids = network, ids

    def reaction(self, mapped: Mapped) -> Reaction | None:
        """Find a map's reaction by its id or, if it has no name, as the only one with these formulas."""
        if id := next(filter(None, map(self.ids.find, mapped.names)), None):
            return self.network.reaction[id]
        if mapped.names:
            return None
        sides = [_outline(map(_heavy_atoms, side)) for side in (mapped.reactants, mapped.products)]
        alike = self._by_outline.get(frozenset(sides), [])
        if len(alike) > 1:
            drawn = {_plain_smiles(s.name) for s in (*mapped.reactants, *mapped.products)}
            alike = [r for r in alike if drawn == set(map(_plain_smiles, (*r.reactants, *r.products)))]
        return alike[0] if len(alike) == 1 else None

    @cached_property
    def _by_outline(self) -> dict[frozenset[frozenset[Formula]], list[Reaction]]:
        found: dict[frozenset[frozenset[Formula]], list[Reaction]] = {}
        for reaction in self.network.reactions:
            sides = (_outline(map(self._heavy, side)) for side in (reaction.reactants, reaction.products))
            found.setdefault(frozenset(sides), []).append(reaction)
        return found

    def _heavy(self, molecule: str) -> Formula | None:
        formula = self.network.molecule[molecule].formula
        return formula and _heavy(dict(formula.atoms))

    def transfers(self, mapped: Mapped, reaction: Reaction) -> tuple[Elements, list[str], Drawn]:
        """Return a map's transfers, the elements that were left out as they do not add up, and its drawing.

        Carbon must add up. Hydrogen and oxygen are left out without remark where they do not, since maps and
        models seldom agree on protons and water. Raises EntryError.
        """
        ways = [
            (self._match(first, reaction.reactants), self._match(second, reaction.products))
            for first, second in ((mapped.reactants, mapped.products), (mapped.products, mapped.reactants))
        ]
        left, right = max(ways, key=lambda way: self._merit(*way[0], *way[1]))
        for structure, options in (*left, *right):
            formula = _heavy_atoms(structure)
            if len(options) != 1 and not _is_solvent(formula):
                if options:
                    raise AmbiguousError(
                        f"its {formula} could be {' or '.join(options)}. Give it as a table, "
                        "or as a .rxn file with the molecules' ids as titles"
                    )
                raise EntryError(f"{quoted(structure.name, 40)} ({formula}) is not in {reaction.equation}")
        scale = _scale(left, reaction.reactants)
        moved = _count(left, right, scale)
        if not moved:
            raise EntryError("no atom has a map number on both sides")
        elements, partial = {}, []
        for symbol in sorted(moved):
            fault = misfit(reaction, moved[symbol], atoms_in(reaction, self.network, symbol))
            if fault and symbol == "C":
                raise EntryError(f"its carbon does not add up: {fault}")
            if not fault:
                elements[symbol] = moved[symbol]
            elif symbol not in _SOLVENT:
                partial.append(symbol)
        drawn = tuple(
            Lettered(options[0], exact(sign * scale), structure.smiles)
            for sign, side in ((-1, left), (1, right))
            for structure, options in side
            if len(options) == 1 and _heavy_atoms(structure).count("C")
        )
        return elements, partial, drawn if "C" in elements and all(term.letters for term in drawn) else ()

    @cached_property
    def _smiles(self) -> dict[str, str]:
        from explorer.compounds.identity import identified

        return {m.id: m.smiles for m in identified(self.network.molecules) if m.smiles}

    def _drawn_as(self, structure: Structure, options: Sequence[str]) -> list[str]:
        """Tell isomers apart by their known structures: by the spelling, or else by the bonds."""
        known = {id: self._smiles[id] for id in options if id in self._smiles and structure.smiles}
        spelled = [id for id in known if _plain_smiles(known[id]) == _plain_smiles(structure.smiles)]
        if spelled or len(known) < len(options):
            return spelled
        return [id for id in known if same_structure(known[id], structure.smiles)]

    def _match(self, structures: Sequence[Structure], side: Mapping[str, Number]) -> Matches:
        named = [self._named(structure, side) for structure in structures]
        matches = []
        for structure, molecule in zip(structures, named, strict=True):
            heavy = _heavy_atoms(structure)
            options = [molecule] if molecule else [id for id in side if self._heavy(id) == heavy]
            if not options and heavy.count("C"):  # a known structure may lack its molecule's metal
                options = self._drawn_as(structure, [id for id in side if id in self._smiles])
            if len(options) > 1:
                options = [id for id in options if id not in named] or options
                options = self._drawn_as(structure, options) or options
                options = [id for id in options if self._hydrogens(id) == structure.hydrogens] or options
            matches.append((structure, options))
        return matches

    def _named(self, structure: Structure, side: Mapping[str, Number]) -> str | None:
        """Find the molecule whose id is a structure's title or SMILES, unless their formulas differ."""
        spelled = [id for id in side if _plain_smiles(id) == _plain_smiles(structure.name)]
        id = spelled[0] if len(spelled) == 1 else molecule_named(structure.name, side, self.network)
        heavy = self._heavy(id) if id else None
        return id if heavy is None or heavy.count("C") == _heavy_atoms(structure).count("C") else None

    def _hydrogens(self, molecule: str) -> Number | None:
        formula = self.network.molecule[molecule].formula
        return None if formula is None else formula.count("H")

    def _merit(self, *matches: tuple[Structure, list[str]]) -> tuple[int, int, int]:
        """Rank a direction by the structures that it places, then by their titles, then by their hydrogen."""
        placed = [(structure, options) for structure, options in matches if options]
        return (
            sum(not _is_solvent(_heavy_atoms(structure)) for structure, _ in placed),
            sum(
                self._named(structure, dict.fromkeys(options, 1)) is not None for structure, options in placed
            ),
            sum(self._hydrogens(options[0]) == structure.hydrogens for structure, options in placed),
        )


def _heavy(atoms: Mapping[str, Number]) -> Formula:
    return Formula.of({symbol: n for symbol, n in atoms.items() if symbol in NAMES and symbol != "H"})


def _heavy_atoms(structure: Structure) -> Formula:
    return _heavy(Counter(symbol for symbol, _ in structure.atoms))


def _is_solvent(formula: Formula) -> bool:
    return all(symbol in _SOLVENT for symbol, _ in formula.atoms)


def _outline(formulas: Iterable[Formula | None]) -> frozenset[Formula]:
    """Return the formulas of a side, apart from water, protons and the like."""
    return frozenset(formula for formula in formulas if formula and not _is_solvent(formula))


def _plain_smiles(text: str) -> str:
    """Drop the map numbers, and the brackets that only they called for."""
    return re.sub(r"\[([BCNOPSFIbcnops]|Cl|Br)(?:H\d?)?\]", r"\1", re.sub(r":\d+\]", "]", text))


def _scale(matches: Matches, side: Mapping[str, Number]) -> Fraction:
    """Return the share of the drawn reaction that the network's is. A map doubles one that has half an O2."""
    drawn = Counter(options[0] for _, options in matches if len(options) == 1)
    placed = [(len(structure.atoms), options[0]) for structure, options in matches if len(options) == 1]
    return Fraction(side[max(placed)[1]], drawn[max(placed)[1]]) if placed else Fraction(1)


def _count(left: Matches, right: Matches, scale: Fraction) -> Elements:
    """Count, for each element, the map numbers that each reactant shares with each product."""
    sources, targets = _owners(left), _owners(right)
    moved: dict[str, Counter[tuple[str, str]]] = {}
    for mark in sorted(sources.keys() & targets.keys()):
        (symbol, source), (other, target) = sources[mark], targets[mark]
        if symbol in NAMES and other in NAMES and symbol != other:
            raise EntryError(f"atom {mark} is {symbol} on one side and {other} on the other")
        if symbol == other and symbol in NAMES:
            moved.setdefault(symbol, Counter())[source, target] += 1
    return {symbol: {pair: exact(n * scale) for pair, n in pairs.items()} for symbol, pairs in moved.items()}


def _owners(matches: Matches) -> dict[int, tuple[str, str]]:
    """Return the symbol and the molecule of each map number on one side."""
    owners: dict[int, tuple[str, str]] = {}
    for structure, options in matches:
        for symbol, mark in structure.atoms if len(options) == 1 else ():
            if mark in owners:
                raise EntryError(f"the map number {mark} is used twice on one side")
            if mark:
                owners[mark] = symbol, options[0]
    return owners
