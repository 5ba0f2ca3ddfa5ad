"""Equations as people write them, for reaction text and for tables.

`2A` and `A+B` can only be read against the rest of the file. So `split_equation` first cuts each equation at
its arrow and at the plus signs between spaces, and a `Vocabulary` of all the terms then settles the rest.
"""

import math
import re
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, field

from explorer.formats.decoding.numerals import Numerals, looks_numeric
from explorer.formats.decoding.problems import EntryError, quoted
from explorer.formats.draft import Draft
from explorer.model.numbers import Number

_BOTH_WAYS = r"<(?:-{1,3}|={1,3})>|[⇌⇋⇄⇆↔⟷⇔⟺]"
_FORWARD = r"(?:-{1,3}|={1,3}|—)>|[→⟶⇒⟹➔➝➞]"
_BACKWARD = r"<(?:-{1,3}|={1,3})|[←⟵⇐]"
ARROW = re.compile(f"{_BOTH_WAYS}|{_FORWARD}|{_BACKWARD}")
"""Every arrow but the plain equals sign."""

_SPACED_ARROW = re.compile(rf"(?<!\S)(?:{ARROW.pattern}|=)(?!\S)")
_PLUS = re.compile(r"(?<!\S)\+(?!\S)")
_NUMBER = r"(?:\d+(?:[.,]\d+)*|\.\d+)(?:[eE][+-]?\d+|/\d+)?"
_COEFFICIENT = re.compile(rf"(?:({_NUMBER})|\( ?({_NUMBER}) ?\))(?: ?[*×·] ?| )(?=\S)", re.ASCII)
_GLUED = re.compile(r"(\d+(?:\.\d+|/\d+)?)([^\W\d_].*)")
_SYMBOLIC = re.compile(r"(?:\d*[nmx]|\(\d*[nmx](?:[+-](?:\d+|[nm]))?\)|[nm][+-]\d+|-[\d.]+) (?=\S)")
_AFTER_CHARGE = re.compile(r"[-+_/,*)\]]|\d*(?:\[\w+\]|\(\w+\)|_\w+)?(?:$| ?\+)")
_NOTHING = ("", "0", "∅", "Ø")


@dataclass(frozen=True, slots=True)
class Equation:
    """The terms on each side, not yet read, and the arrow between them."""

    left: tuple[str, ...]
    right: tuple[str, ...]
    arrow: str
    touching: bool = field(default=False, repr=False)  # no space before the arrow

    @property
    def reversible(self) -> bool:
        """Whether the arrow points both ways."""
        return self.arrow == "=" or re.fullmatch(_BOTH_WAYS, self.arrow) is not None

    @property
    def bounds(self) -> tuple[float, float] | None:
        """The bounds of a backward arrow. Its sides stay as written, so its flux is negative."""
        return (-math.inf, 0.0) if re.fullmatch(_BACKWARD, self.arrow) else None


def has_arrow(text: str) -> bool:
    """Whether `text` could be an equation."""
    return "=" in text or ARROW.search(text) is not None


def split_equation(text: str) -> Equation:
    """Cut an equation at its arrow, and at each plus between spaces. Raises EntryError.

    >>> split_equation("2 H+ + C=O <=> X")
    Equation(left=('2 H+', 'C=O'), right=('X',), arrow='<=>')
    """
    text = " ".join(text.split())
    arrows = list(_SPACED_ARROW.finditer(text))
    if not arrows or (arrows[0][0] == "=" and _outside_brackets(ARROW, text)):
        arrows += _outside_brackets(ARROW, text) or _outside_brackets(re.compile("="), text)
    if not arrows:
        raise EntryError(f"no arrow (such as -> or <->) in {quoted(text)}")
    if len(arrows) > 1:
        raise EntryError(f"more than one arrow in {quoted(text)}")
    sides = [
        () if side.strip() in _NOTHING else tuple(term.strip() for term in _PLUS.split(side))
        for side in (text[: arrows[0].start()], text[arrows[0].end() :])
    ]
    if "" in sides[0] or "" in sides[1]:
        raise EntryError(f"a + has no molecule beside it in {quoted(text)}")
    return Equation(sides[0], sides[1], arrows[0][0], text[: arrows[0].start()][-1:].strip() != "")


def _outside_brackets(pattern: re.Pattern[str], text: str) -> list[re.Match[str]]:
    found = []
    depth = position = 0
    for match in pattern.finditer(text):
        passed, position = text[position : match.start()], match.start()
        depth += passed.count("(") + passed.count("[") - passed.count(")") - passed.count("]")
        if depth <= 0:
            found.append(match)
    return found


def split_coefficient(term: str) -> tuple[str, str]:
    """Return a term's coefficient, or "" if none is written, and its name."""
    found = _COEFFICIENT.match(term)
    return (found[1] or found[2], term[found.end() :]) if found else ("", term)


def _summands(term: str) -> list[str]:
    """Cut `A+2 B` at each plus that is not a charge, as those of `H++X`, `Fe+3` and `H+[c]` are."""
    if "+" not in term[:-1]:
        return [term]
    coefficient = _COEFFICIENT.match(term)
    parts, start = [], 0
    for plus in _outside_brackets(re.compile(r"\+"), term):
        inside_number = coefficient and plus.start() < coefficient.end()
        if plus.start() > start and not inside_number and not _AFTER_CHARGE.match(term, plus.end()):
            parts.append(term[start : plus.start()].strip())
            start = plus.end()
    return [*parts, term[start:].strip()]


class Vocabulary:
    """All the terms of a file, against which each one is read.

    `declared` names are always taken whole. With `long_names`, as in tables, a name may well hold spaces
    and plus signs.
    """

    def __init__(
        self,
        draft: Draft,
        equations: Collection[Equation],
        declared: Collection[str] = (),
        *,
        long_names: bool = False,
    ) -> None:
        self._draft = draft
        self._declared = declared
        self._long_names = long_names
        self._arrows = {equation.arrow for equation in equations}
        sides = [side for equation in equations for side in (equation.left, equation.right)]
        self._spaced = any(len(side) > 1 for side in sides)
        terms = [term for side in sides for term in side]
        parts = [split_coefficient(part) for term in terms for part in self._parts(term)]
        self.coefficients = {coefficient for coefficient, _ in parts}
        self._uses = Counter(name for _, name in parts)
        self._whole = {split_coefficient(term)[1] for term in terms}.union(declared)

    def read(self, equation: Equation, numerals: Numerals) -> list[list[tuple[str, Number]]]:
        """Return the reactants and the products, with their coefficients. Raises EntryError."""
        left, right = (
            [
                self._read_term(part, numerals)
                for term in side
                for part in self._settle_sum(term, len(side) > 1)
            ]
            for side in (equation.left, equation.right)
        )
        if equation.arrow == "-->" and equation.touching:
            name = left[-1][0] if left else ""
            if f"{name}-" in self._uses or ("->" in self._arrows and self._uses[name] == 1):
                raise EntryError(f"{name}--> can be {name}- -> or {name} -->: put a space before the arrow")
        return [left, right]

    def _parts(self, term: str) -> list[str]:
        return (
            [term]
            if term in self._declared or split_coefficient(term)[1] in self._declared
            else _summands(term)
        )

    def _settle_sum(self, term: str, mixed: bool) -> list[str]:
        parts = self._parts(term)
        if len(parts) == 1:
            return parts
        names = [split_coefficient(part)[1] for part in parts]
        if any(f"{name}+ " in term and f"{name}+" in self._whole for name in names):
            raise EntryError(f"the + in {quoted(term)} can be a charge or a plus: put spaces round each plus")
        if all(name in self._whole for name in names):
            return parts
        if self._long_names and self._spaced:
            self._draft.remark("Terms with no spaces round their + were read as one name", term)
            return [term]
        if mixed and not all(name in self._whole or self._uses[name] > 1 for name in names):
            raise EntryError(
                f'{quoted(term)} can be a sum or one name: put spaces round the +, or "quote" the name'
            )
        return parts

    def _read_term(self, term: str, numerals: Numerals) -> tuple[str, Number]:
        coefficient, name = ("", term) if term in self._declared else split_coefficient(term)
        if name not in self._declared:
            self._check_name(name)
            if not coefficient:
                coefficient, name = self._unglue(name)
        n = numerals.number(coefficient) if coefficient else 1
        if not n:
            self._draft.remark("Terms with a coefficient of 0 take no part", name)
        return name, n

    def _check_name(self, name: str) -> None:
        if re.match(r"\d+[.)] ", name):
            raise EntryError(
                f"{quoted(name)} starts like an item of a list: end a reaction's id with a colon"
            )
        if _SYMBOLIC.match(name) or (" " in name and looks_numeric(name.split()[0]) and not self._long_names):
            raise EntryError(f"the coefficient in {quoted(name)} is not one positive number")
        if looks_numeric(name) or name.startswith("+"):
            raise EntryError(f"{quoted(name)} is not the name of a molecule")
        if " " not in name or self._long_names:
            return
        words = [word for word in name.split() if not looks_numeric(word)]
        if all(word in self._whole for word in words) or re.search(r"[;,:] | [-+;(] ", name):
            raise EntryError(
                f'{quoted(name)} is not one molecule: put a + between terms, or "quote" the name'
            )
        self._draft.remark("Terms with spaces were each read as one name", quoted(name))

    def _unglue(self, name: str) -> tuple[str, str]:
        """Read `2A` as two A, where A is a molecule and `2A` appears nowhere else."""
        glued = _GLUED.fullmatch(name)
        if not glued:
            return "", name
        known = glued[2] in self._uses or glued[2] in self._declared
        if (known and self._uses[name] == 1) or name.startswith("0."):
            self._draft.remark(
                "Terms were read as a coefficient and a name", f"{name} as {glued[1]} {glued[2]}"
            )
            return glued[1], glued[2]
        if known and not self._long_names:
            self._draft.remark(
                "Terms that recur were read as names (a coefficient needs a space after it)", name
            )
        return "", name
