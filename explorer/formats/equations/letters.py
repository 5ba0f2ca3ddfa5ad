"""Letter maps, which say where each carbon goes: `A (abc) -> B (bc) + CO2 (a)`.

Brackets after a name may as well hold a state or a compartment, as in `H2O (g)` and `glc (c)`. So they are
maps only in a file where some reaction shows it.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from explorer.formats.decoding.problems import EntryError, quoted
from explorer.formats.equations.parser import Equation, Sides, split_coefficient, summands
from explorer.model.formula_names import formula_from_name
from explorer.model.network import Lettered
from explorer.model.numbers import Number, exact, show
from explorer.model.wording import listing

_TAG = re.compile(r"(?<=\S)( ?)\(([^\W\d_][^\W_]*(?:[,;] ?[^\W_]+)*)\)$")
_OR = re.compile("[,;] ?")
_STATES = ("g", "l", "s", "aq")
_ROUNDING = 0.011  # three orientations are written 0.33 each


class LetterMaps:
    """The maps of one file. `stated` is True or False where the file says whether it has any."""

    def __init__(self, equations: Sequence[Equation], stated: bool | None = None) -> None:
        spaces = {space for equation in equations for space in _proof(equation)}
        self.found = bool(spaces) if stated is None else stated
        self._touching = "" in spaces or not spaces  # else CH2(S) and atp(c) are names
        self._sizes: dict[str, int] = {}
        bare = map(self.bare, equations) if self.found else ()
        self._lettered = {
            split_coefficient(term)[1]
            for equation in bare
            for term, letters in zip(equation.left + equation.right, equation.letters, strict=True)
            if letters
        }

    def bare(self, equation: Equation) -> Equation:
        """Return `equation` with the letters moved out of its terms."""
        if not self.found:
            return equation
        left, right = (
            [self._cut(part) for term in side for part in summands(term)]
            for side in (equation.left, equation.right)
        )
        return replace(
            equation,
            left=tuple(term for term, _ in left),
            right=tuple(term for term, _ in right),
            letters=tuple(letters for _, letters in left + right),
        )

    def _cut(self, term: str) -> tuple[str, str]:
        tag = _TAG.search(term)
        if not tag or not (tag[1] or self._touching):
            return term, ""
        name = term[: tag.start()]
        if tag[2] in _STATES and (spelled := formula_from_name(split_coefficient(name)[1])):
            formula = spelled[0]
            if not formula.count("C") and sum(n for _, n in formula.atoms) > 1:
                return term, ""
        return name, tag[2]

    def terms(self, equation: Equation, sides: Sides) -> tuple[Lettered, ...]:
        """Return the map of a `bare` equation whose `sides` have been read. Raises EntryError."""
        if not any(equation.letters):
            return ()
        signed = [(name, -n) for name, n in sides[0]] + sides[1]
        terms = []
        for (name, n), written in zip(signed, equation.letters, strict=True):
            ways = _OR.split(written) if written and n else []
            terms += [Lettered(name, exact(Fraction(n, len(ways))), letters) for letters in ways]
        for name, _, letters in terms:
            if len(set(letters)) < len(letters):
                raise EntryError(f"a letter stands twice in {name} ({letters})")
            if (size := self._sizes.setdefault(name, len(letters))) != len(letters):
                raise EntryError(f"{name} ({letters}) has {len(letters)} letters here, and {size} before")
        if len({term.coefficient > 0 for term in terms}) < 2:
            other = equation.left if terms and terms[0].coefficient > 0 else equation.right
            if self._lettered.isdisjoint(split_coefficient(term)[1] for term in other):
                return ()  # a feed or a drain, which maps nothing
        _check_balance(terms)
        return tuple(terms)


def _check_balance(terms: list[Lettered]) -> None:
    amounts: dict[str, list[Number]] = defaultdict(lambda: [0, 0])
    holders: dict[str, tuple[set[str], set[str]]] = defaultdict(lambda: (set(), set()))
    for name, n, letters in terms:
        for letter in letters:
            amounts[letter][n > 0] += max(n, -n)
            holders[letter][n > 0].add(name)
    wrong = [
        f"{letter}: {show(used)} on the left and {show(made)} on the right"
        for letter, (used, made) in amounts.items()
        if max(used - made, made - used) > _ROUNDING * max(used, made)
    ]
    if wrong:
        raise EntryError(f"the letters do not balance ({'; '.join(wrong[:4])})")
    for letter, (givers, takers) in holders.items():
        if len(givers) > 1 and len(takers) > 1:
            raise EntryError(
                f"{quoted(letter)} is a letter of {listing(sorted(givers))}: give each atom its own"
            )


def _proof(equation: Equation) -> list[str]:
    """What stands before the bracket, a space or nothing, in the terms that show `equation` to be a map."""
    if ")" not in "".join(equation.left) or ")" not in "".join(equation.right):
        return []
    left, right = (
        [tag for term in side for part in summands(term) if (tag := _TAG.search(part))]
        for side in (equation.left, equation.right)
    )
    if not left or not right:
        return []
    used, made = ({way for tag in side for way in _OR.split(tag[2])} for side in (left, right))
    regrouped = (
        set("".join(used)) == set("".join(made))
        and used.isdisjoint(made)
        and all(way.islower() and len(set(way)) == len(way) and way not in _STATES[3:] for way in used | made)
    )
    return [tag[1] for tag in left + right if _is_run(tag[2]) or (regrouped and len(tag[2]) > 1)]


def _is_run(tag: str) -> bool:
    """Whether a tag is `ab`, or three or more letters that follow each other, in any order."""
    codes = sorted(map(ord, _OR.split(tag)[0]))
    long_enough = len(codes) > 2 or (len(codes) == 2 and chr(codes[0]) in "aA")
    return long_enough and codes == list(range(codes[0], codes[0] + len(codes)))
