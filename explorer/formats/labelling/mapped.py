"""What the formats of flux analysis share: terms with their atoms, and sources and sinks that go unmarked."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import chain, count
from string import ascii_letters
from typing import Any, NamedTuple

from explorer.formats.decoding.numerals import number
from explorer.formats.decoding.problems import EntryError, Place, quoted
from explorer.formats.draft import Draft
from explorer.formats.equations.letters import LetterMaps
from explorer.formats.equations.parser import Equation
from explorer.model.numbers import Number, exact

COEFFICIENT = r"(?:\d+/\d+|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]\d+)?)"
OTHER_ELEMENTS = "Only carbon is followed by position, and the other atoms were left out of the maps of"

_TERM = re.compile(
    rf"(?:({COEFFICIENT})(?: ?\* ?| ))?([^\s()*]+(?:\([^\s()]+\)[^\s()*]+)?) ?(?:\(([^()]*)\))?"
)
_PLUS = re.compile(r"\+(?![^()]*\))(?<!\d[eE]\+)")
_WAY = re.compile(rf"(?:({COEFFICIENT})(?: ?\* ?| )(?=\w+$))?(.*)")
_NAMED_ATOM = re.compile(r"([A-Za-z]*)\d*\w*:(\w+)")


class Term(NamedTuple):
    """So much of a molecule, with a mark for each of its carbons that is followed."""

    molecule: str
    coefficient: Number
    marks: Sequence[str] = ()


class MappedReactions:
    """Adds reactions with their letter maps to a `draft`."""

    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._maps = LetterMaps((), stated=True)

    def side(self, text: str) -> list[Term]:
        """Read the `text` of one side. A symmetric molecule gives a term for each way that it lies."""
        text = " ".join(text.split())
        terms = []
        for written in map(str.strip, _PLUS.split(text)) if text else ():
            if not (term := _TERM.fullmatch(written)):
                raise EntryError(f"{quoted(written)} is not a molecule with its atoms, in {quoted(text)}")
            ways = [way for part in re.split("[,;+]", term[3] or "") if (way := _WAY.fullmatch(part.strip()))]
            weights = [number(way[1] or "1") for way in ways]
            if not all(weights):
                raise EntryError(f"a weight is 0 in {quoted(written)}")
            for way, weight in zip(ways, weights, strict=True):
                n = exact(Fraction(number(term[1] or "1") * weight, sum(weights)))
                terms.append(Term(term[2], n, self._marks(way[2], term[2])))
        return terms

    def _marks(self, atoms: str, molecule: str) -> list[str]:
        """Read `abc`, `a b c`, or INCA's `C1:a C2:b N1:c`."""
        if ":" not in atoms:
            if not all(word.isalnum() for word in atoms.split()):
                raise EntryError(f"{quoted(atoms)} are not the letters of atoms")
            return atoms.split() if " " in atoms else list(atoms)
        named = _NAMED_ATOM.findall(atoms)
        if len(named) != len(atoms.split()):
            raise EntryError(f"{quoted(atoms)} should be atoms such as C1:a C2:b")
        carbons = [mark for element, mark in named if element in ("", "C")]
        if len(carbons) < len(named):
            self._draft.remark(OTHER_ELEMENTS, molecule)
        return carbons

    def add(self, id: str, place: Place, left: list[Term], right: list[Term], **details: Any) -> None:
        """Add the reaction at `place` that turns `left` into `right`. Raises EntryError.

        `details` are those of `Draft.add_reaction`.
        """
        if any(term.marks and not term.coefficient for term in left):
            message = (
                "A reactant with the coefficient 0 lends its label to a measured pool. That is not "
                "simulated, so ask about the reactant, and not about the products of"
            )
            self._draft.remark(message, id)
            left, right = ([term._replace(marks=()) for term in side] for side in (left, right))
        terms = left + right
        for term in terms:
            self._draft.mention(term.molecule)
        supply = chain(ascii_letters, map(chr, count(0x4E00)))
        fresh: dict[str, str] = defaultdict(lambda: next(supply))
        single = all(len(mark) == 1 for term in terms for mark in term.marks)
        letters = tuple("".join(term.marks if single else [fresh[m] for m in term.marks]) for term in terms)
        sides = [[(term.molecule, term.coefficient) for term in side] for side in (left, right)]
        lettered = self._maps.terms(Equation((), (), "->", letters=letters), sides)
        self._draft.add_reaction(id, place, sides[0], sides[1], letters=lettered, **details)

    def mark_ends(self, *, dead_ends: bool = False) -> None:
        """Make external what is only used or only made.

        With `dead_ends`, a molecule of a single reaction stays inside if that reaction is reversible.
        """
        uses: dict[str, list[int]] = defaultdict(list)  # 0 where it may be used or made
        for reaction in self._draft.reactions.values():
            for id, n in reaction.net.items():
                uses[id].append(0 if reaction.reversible else 1 if n > 0 else -1)
        for id, signs in uses.items():
            if set(signs) in ({1}, {-1}) or (signs == [0] and not dead_ends):
                self.make_external(id)

    def make_external(self, id: str) -> None:
        """Mark the molecule with this `id` as exchanged with the outside."""
        self._draft.molecules[id] = replace(self._draft.molecules[id], external=True)
