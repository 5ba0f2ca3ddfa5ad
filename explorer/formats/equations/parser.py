"""Equations as people write them, for reaction text and for tables.

`2A` and `A+B` can only be read against the rest of the file. So `split_chain` first cuts each equation at
its arrows and at the plus signs between spaces, and a `Vocabulary` of all the terms then settles the rest.
"""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import cache
from itertools import pairwise

from explorer.formats.decoding.numerals import Numerals, looks_numeric
from explorer.formats.decoding.problems import EntryError, quoted
from explorer.formats.draft import Draft
from explorer.formats.equations.asides import cut_aside, mass_action
from explorer.formats.equations.glued import GLUED, find_glued
from explorer.model.formula import Formula
from explorer.model.formula_names import plain_name
from explorer.model.network import Rate
from explorer.model.numbers import Number

Sides = list[list[tuple[str, Number]]]
"""The reactants and the products, with their coefficients."""

_BOTH_WAYS = r"<(?:-{1,3}|={1,3}|—)>|[⇌⇋⇄⇆↔⟷⇔⟺⥂⥄⥨\uf0ab\uf0f3]"
_FORWARD = r"(?:-{1,3}|={1,3}|—)>|[→⟶⇒⟹➔➝➞➜⭢⇾⟼↦\uf0e0\uf0ae]"
_BACKWARD = r"<(?:-{1,3}|={1,3})|[←⟵⇐]"
ARROW = re.compile(f"{_BOTH_WAYS}|{_FORWARD}|{_BACKWARD}")
"""Every arrow but the plain equals sign. The private characters are what Word's symbol fonts paste."""

_SPACED_ARROW = re.compile(rf"(?<!\S)(?:{ARROW.pattern}|==?)(?!\S)")
_PLUS = re.compile(r"(?<!\S)\+(?!\S)")
_NUMBER = r"(?:\d+(?:[.,]\d+)*|\.\d+)(?:[eE][+-]?\d+|/\d+)?"
_COEFFICIENT = re.compile(
    rf"(?:({_NUMBER})|\( ?({_NUMBER}) ?\))(?: ?[*×·] ?| |(?<=[./]\d\))(?=[A-Z]))(?=\S)", re.ASCII
)
_VULGAR = re.compile(r"(?<![^\s+>=→⇌(])(?:(\d{1,9}) ?)?([¼-¾⅐-⅞]|[⁰¹²³⁴-⁹\d]{1,9}⁄[₀-₉\d]{1,9})(\)?) ?")
_SYMBOLIC = re.compile(r"(?:\d*[nmx]|\(\d*[nmx](?:[+-](?:\d+|[nm]))?\)|[nm][+-]\d+|-[\d.]+) (?=\S)")
_AFTER_CHARGE = re.compile(r"[-+_/,*)\]]|\.$|\d*(?:\[\w+\]|\(\w+\)|_\w+)?(?:$| ?\+)")
_MAY_HAVE_ASIDE = re.compile(
    r"[;|@]|[,:] |[ ,(\[{-][kKjJ]|[^<= ] ?= ?[-+.\d]|[ev\dx] ?=(?!>)"
    r"| [(\[]| [\d.eEx×*^()⁰¹²³⁴-⁹⁻+-]+$|--[\w(\[]| rate"
)
_PLAIN_TERM = r"(?:[\d.]++ (?![(\[]))?+(?:[\w']|[-+\[\]()](?![kK])(?<! \+)(?<!^\+))++"
_PLAIN_SIDE = rf"{_PLAIN_TERM}(?: \+ {_PLAIN_TERM})*+"
_PLAIN = re.compile(rf"(?:({_PLAIN_SIDE}) )?(<?[-=]{{1,2}}>)(?: ({_PLAIN_SIDE}))?", re.ASCII)
"""An equation as programs write it, which needs none of the care below."""

_STOPS = ".,:!?。，"
_GAS_OR_SOLID = re.compile(r"(?<=[\w)]) ?[↑↓](?!\S)")
_NOTHING = ("", "0", "∅", "Ø")


@dataclass(frozen=True, slots=True)
class Equation:
    """The terms on each side, not yet read, and the arrow between them.

    `aside` is what was written beside it, and `letters` has each term's letter map, or "", if it has any.
    """

    left: tuple[str, ...]
    right: tuple[str, ...]
    arrow: str
    touching: bool = field(default=False, repr=False)  # no space before the arrow
    aside: str = field(default="", repr=False)
    letters: tuple[str, ...] = field(default=(), repr=False)

    @property
    def reversible(self) -> bool:
        """Whether the arrow points both ways."""
        return self.arrow in ("=", "==") or re.fullmatch(_BOTH_WAYS, self.arrow) is not None

    @property
    def bounds(self) -> tuple[float, float] | None:
        """The bounds of a backward arrow. Its sides stay as written, so its flux is negative."""
        return (-math.inf, 0.0) if re.fullmatch(_BACKWARD, self.arrow) else None

    def rates(self, id: str, draft: Draft, decimal: str | None) -> tuple[Rate, ...]:
        """Return the mass action beside reaction `id`, and name in `draft` anything else that stands there.

        `decimal` is the user's decimal mark. Raises EntryError.
        """
        if not self.aside:
            return ()
        rate = mass_action(
            self.aside, (1, -1) if self.reversible else (-1,) if self.bounds else (1,), decimal
        )
        if rate is None:
            draft.remark(
                "What stands beside equations was left out (mass action is `; k=2`, or `; k=2,1` both ways)",
                f"{id} ({quoted(self.aside, 30)})",
            )
        return (rate,) if rate else ()


def has_arrow(text: str) -> bool:
    """Whether `text` could be an equation."""
    return "=" in text or ARROW.search(text) is not None


def split_equation(text: str) -> Equation:
    """Cut an equation at its arrow, and at each plus between spaces. Raises EntryError.

    >>> split_equation("2 H+ + C=O <=> X")
    Equation(left=('2 H+', 'C=O'), right=('X',), arrow='<=>')
    """
    steps = split_chain(text)
    if len(steps) > 1:
        raise EntryError(f"more than one arrow in {quoted(text)}")
    return steps[0]


def split_chain(text: str, *, long_names: bool = False) -> list[Equation]:
    """Cut `text` into an equation for each arrow, less what stands beside it. Raises EntryError.

    With `long_names`, as in tables, a name may hold a semicolon.

    >>> [(step.left, step.right) for step in split_chain("E + S <-> ES -> ½P;")]
    [(('E', 'S'), ('ES',)), (('ES',), ('1/2 P',))]
    """
    text = " ".join(text.split())
    if plain := _PLAIN.fullmatch(text):
        left, right = (
            tuple(side.split(" + ")) if side not in _NOTHING else ()
            for side in (plain[1] or "", plain[3] or "")
        )
        return [Equation(left, right, plain[2])]
    if not text.isascii():
        text = _GAS_OR_SOLID.sub("", _VULGAR.sub(_plain_fraction, text))
    aside = ""
    if _MAY_HAVE_ASIDE.search(text) and (first := ARROW.search(text) or re.search("=", text)):
        equals = text.find(" = ", 0, first.start())
        text, aside = cut_aside(text, equals + 2 if equals > 0 else first.end(), long_names=long_names)
    arrows = list(_SPACED_ARROW.finditer(text))
    if not arrows or not long_names or arrows[0][0] == "=":
        spaced = {arrow.start() for arrow in arrows}
        arrows += [arrow for arrow in _outside_brackets(ARROW, text) if arrow.start() not in spaced]
        arrows = sorted(arrows, key=re.Match.start) or _outside_brackets(re.compile("==?"), text)
    if not arrows:
        raise EntryError(f"no arrow (such as -> or <->) in {quoted(text)}")
    starts, ends = [0, *(a.end() for a in arrows)], [*(a.start() for a in arrows), len(text)]
    sides = [_terms(text[start:end], text) for start, end in zip(starts, ends, strict=True)]
    if arrows[1:]:
        kinds = {arrow[0] for arrow in arrows}
        if not all(sides[1:-1]) or ("=" in kinds and (len(kinds) > 1 or " = " not in text)):
            raise EntryError(f"more than one arrow in {quoted(text)}")
        if re.match(r"k ?=", aside):
            raise EntryError(f"{quoted(aside)} stands beside several arrows: give each step its own line")
    return [
        Equation(left, right, arrow[0], text[: arrow.start()][-1:].strip() != "", aside)
        for (left, right), arrow in zip(pairwise(sides), arrows, strict=True)
    ]


def _terms(side: str, text: str) -> tuple[str, ...]:
    if side.strip().rstrip(".,") in _NOTHING:
        return ()
    terms = tuple(term.strip() for term in _PLUS.split(side))
    if "" in terms:
        raise EntryError(f"a + has no molecule beside it in {quoted(text)}")
    return terms


def _plain_fraction(found: re.Match[str]) -> str:
    above, below = map(int, unicodedata.normalize("NFKC", found[2]).split("⁄"))
    return f"{int(found[1] or 0) * below + above}/{below}{found[3]} "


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


def summands(term: str) -> list[str]:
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
    and plus signs. `glued` is the user's reading of terms such as `2A`, and `formulas` are those that the
    file states, whose balance may settle such a term.
    """

    def __init__(
        self,
        draft: Draft,
        equations: Collection[Equation],
        declared: Collection[str] = (),
        *,
        long_names: bool = False,
        glued: str | None = None,
        formulas: Mapping[str, Formula] | None = None,
    ) -> None:
        self._draft = draft
        self._declared = declared
        self._long_names = long_names
        self._arrows = {equation.arrow for equation in equations}
        self._adsorbed = {
            term.rstrip(_STOPS) for one in equations for term in one.left + one.right if term[0] == "*"
        }
        self._split = cache(self._split_term)
        self._parts = cache(self._parts_of)
        self._read: dict[str, tuple[str, Number]] = {}
        self._inner = {
            split_coefficient(part)[1]
            for term in {term for equation in equations for term in equation.left + equation.right[:-1]}
            if not set(_STOPS).isdisjoint(term)
            for part in self._parts(term)
        }
        pairs = [self._sides(equation) for equation in equations]
        self._spaced = any(len(left) > 1 or len(right) > 1 for left, right in pairs)
        terms = Counter(term for left, right in pairs for term in left + right)
        parts: Counter[tuple[str, str]] = Counter()
        for term, uses in terms.items():
            for part in self._parts(term):
                parts[self._split(part)] += uses
        self._uses: Counter[str] = Counter()
        for (_, name), uses in parts.items():
            self._uses[name] += uses
        counted = {name for coefficient, name in parts if coefficient}
        doubtful = {
            term for term in terms if any(GLUED.match(self._split(part)[1]) for part in self._parts(term))
        }
        written = [
            [[self._split(part) for term in side for part in self._parts(term)] for side in sides]
            for sides in pairs
            if not doubtful.isdisjoint(sides[0] + sides[1])
        ]
        self._glued = find_glued(written, self._uses, counted, declared, formulas or {}, glued, draft)
        self.coefficients = {coefficient for coefficient, _ in (*parts, *self._glued.values())}
        whole = {self._split(term)[1] for term in terms}
        self._whole = whole.union(declared, (self._glued[name][1] for name in whole & self._glued.keys()))

    def __contains__(self, name: object) -> bool:
        """Whether some equation has a molecule called `name`."""
        return name in self._uses or name in self._whole

    def _sides(self, equation: Equation) -> tuple[tuple[str, ...], tuple[str, ...]]:
        """The terms, less punctuation at the end. A radical's dot is also met elsewhere."""
        right = equation.right
        if right and right[-1][-1] in _STOPS:
            name = split_coefficient(self._parts(right[-1])[-1])[1]
            if name not in self._inner and name not in self._declared and name.strip(f" {_STOPS}"):
                right = (*right[:-1], right[-1].rstrip(f" {_STOPS}"))
        return equation.left, right

    def _split_term(self, term: str) -> tuple[str, str]:
        coefficient, name = ("", term) if term in self._declared else split_coefficient(term)
        if self._adsorbed and term.endswith(f"*{name}") and f"*{name}" in self._adsorbed:
            name = f"*{name}"  # 2*CO beside *CO, which is on a surface
        return coefficient, name if name.isascii() or name in self._declared else plain_name(name)

    def read(self, equation: Equation, numerals: Numerals) -> Sides:
        """Return the sides of `equation`, with coefficients as `numerals` reads them. Raises EntryError."""
        if equation.aside in self:
            raise EntryError(f"{quoted(equation.aside)} stands beside the equation: put a + between terms")
        left, right = (self._read_side(side, numerals) for side in self._sides(equation))
        if equation.arrow == "-->" and equation.touching:
            name = left[-1][0] if left else ""
            if f"{name}-" in self._uses or ("->" in self._arrows and self._uses[name] == 1):
                raise EntryError(f"{name}--> can be {name}- -> or {name} -->: put a space before the arrow")
        return [left, right]

    def _read_side(self, side: tuple[str, ...], numerals: Numerals) -> list[tuple[str, Number]]:
        terms = []
        for term in side:
            for part in self._settle_sum(term, len(side) > 1) if "+" in term else (term,):
                if part not in self._read:
                    self._read[part] = self._read_term(part, numerals)
                terms.append(self._read[part])
        return terms

    def _parts_of(self, term: str) -> list[str]:
        return (
            [term]
            if "+" not in term or term in self._declared or split_coefficient(term)[1] in self._declared
            else summands(term)
        )

    def _settle_sum(self, term: str, mixed: bool) -> list[str]:
        parts = self._parts(term)
        if len(parts) == 1:
            return parts
        names = [self._split(part)[1] for part in parts]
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
        coefficient, name = self._split(term)
        if name not in self._declared:
            coefficient, name = self._glued.get(name, (coefficient, name))
            self._check_name(name)
        n = numerals.number(coefficient) if coefficient else 1
        if not n:
            self._draft.remark("Terms with a coefficient of 0 take no part", name)
        return name, n

    def _check_name(self, name: str) -> None:
        if name.isidentifier():
            return
        if re.match(r"\d+[.)] ", name):
            raise EntryError(
                f"{quoted(name)} starts like an item of a list: end a reaction's id with a colon"
            )
        if _SYMBOLIC.match(name) or (" " in name and looks_numeric(name.split()[0]) and not self._long_names):
            raise EntryError(f"the coefficient in {quoted(name)} is not one positive number")
        if looks_numeric(name) or name.startswith(("+", "> ")):
            raise EntryError(f"{quoted(name)} is not the name of a molecule")
        if not self._long_names and name.count("(") > name.count(")"):
            raise EntryError(f'{quoted(name)} opens a bracket: write each term out, or "quote" the name')
        if (
            self._long_names
            and self._uses[name] == 1
            and " (" in name
            and name.partition(" (")[0] in self._whole
        ):
            self._draft.remark("Brackets after a molecule were read as part of another name", quoted(name))
        if " " not in name or self._long_names:
            return
        words = [word for word in name.split() if not looks_numeric(word)]
        if all(word in self._whole for word in words) or re.search(r"[;,:] | [-+;(] ", name):
            raise EntryError(
                f'{quoted(name)} is not one molecule: put a + between terms, or "quote" the name'
            )
        self._draft.remark("Terms with spaces were each read as one name", quoted(name))
