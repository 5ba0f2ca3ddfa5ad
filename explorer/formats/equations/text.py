"""Reaction text: one `id: 2 A + B -> C` a line, and `@` lines that describe the molecules."""

import math
import re
from contextlib import suppress
from dataclasses import replace

from explorer.formats.chemistry import stated_formula
from explorer.formats.decoding.numerals import Numerals
from explorer.formats.decoding.problems import EntryError, quoted
from explorer.formats.decoding.source import Source
from explorer.formats.draft import Draft, fill_ids, step_ids
from explorer.formats.equations.letters import LetterMaps
from explorer.formats.equations.lines import Line, cut_labels, is_title, statements
from explorer.formats.equations.parser import ARROW, Equation, Vocabulary, has_arrow, split_chain
from explorer.model.formula import Formula
from explorer.model.formula_names import plain_name
from explorer.model.network import Network
from explorer.model.wording import near

_QUOTED = re.compile(r'(?<!\S)["“]((?:[^"“”]|"")*)["”](?![^\s:#;])|#.*|(?<!\S)//.*|^\s*[%!].*')
_MARKED = re.compile('["“#/%!]')
_STAND_IN = re.compile("\0(\\d+)\0")  # for a quoted name; no text holds a zero byte
_SETTING = re.compile(  # its units have a slash or a power, as the molecules of `O2 = 2 O-` do not
    r"(?:[TPp]|Temp\w*|Pressure) ?= ?[\d.]+ ?(?:K|°C|bar|atm|k?Pa|Torr)|"
    r"[^\s=<>]+ ?:?= ?[-+]?\.?\d[\d.,]*(?:[eE][-+]?\d+)?"
    r"(?: (?:[^\s+/]*/\S+|(?:[^\W\d]{1,4}(?:\^?-?\d)?[*·.]?){0,3}[^\W\d]{1,4}(?:\^-?|-)\d)(?![^\s;]))*+;?"
)
_USAGE = {
    "external": "@external A B ...",
    "formula": "@formula A C6H12O6 [charge]",
    "initial": "@initial A 1",
    "maps": "@maps on, or @maps off",
    "name": "@name A glucose",
    "reacton": "@reacton carbon A",
}
_ARGUMENTS = {"external": (1, math.inf), "formula": (2, 3), "initial": (2, 2), "maps": (1, 1)}


def parse_text(text: str, name: str = "network") -> Network:
    """Read reaction text from the string `text`, as a network called `name`.

    >>> parse_text("split: A -> 2 B").reactions[0].products
    {'B': 2}
    """
    source = Source(name, text.encode(errors="replace"))
    draft = Draft(source.problems, source.warnings)
    read(source, draft)
    return draft.finish(name, "text")


def read(source: Source, draft: Draft) -> None:
    """Fill `draft` from the reaction text in `source`."""
    _Reader(source, draft).read()


class _Reader:
    def __init__(self, source: Source, draft: Draft) -> None:
        self.source = source
        self.draft = draft
        self.quotes: dict[str, int] = {}
        self.names: list[str] = []
        self.stated: dict[tuple[str, str], object] = {}

    def read(self) -> None:
        lines = [(number, self.strip(number, line)) for number, line in enumerate(self.source.lines, 1)]
        directives = [(number, _words(line)) for number, line in lines if line.startswith("@")]
        declared = {word for _, words in directives for word in _subjects(words)}
        if odd := {name for name in declared if ";" in name or ARROW.search(name)}:  # as if they were quoted
            lines = [
                (n, " ".join(self.quote(w) if w in odd else w for w in line.split())) for n, line in lines
            ]
        declared.update(f"\0{index}\0" for index in self.quotes.values())
        written = statements([(n, line) for n, line in lines if line and not line.startswith("@")])
        self.add_reactions(written, declared, [words for _, words in directives])
        self.draft.problems.check()  # a lost line would make the directives about its molecules look wrong
        for number, words in directives:
            with self.draft.problems.at(number):
                self.obey(words)

    def strip(self, number: int, line: str) -> str:
        """Drop the comment, and put a stand-in for each quoted name."""

        def replacement(found: re.Match[str]) -> str:
            if found[1] is None:
                if re.fullmatch(r"\w#\w", line[max(0, found.start() - 1) : found.start() + 2]):
                    message = 'A # inside a word starts a comment (write a name that holds one "in quotes")'
                    self.draft.remark(message, f"line {number}")
                return ""
            return self.quote(found[1].replace('""', '"'))

        return " ".join((_QUOTED.sub(replacement, line) if _MARKED.search(line) else line).split())

    def quote(self, name: str) -> str:
        if name not in self.quotes:
            self.quotes[name] = len(self.names)
            self.names.append(name)
        return f"\0{self.quotes[name]}\0"

    def restore(self, text: str) -> str:
        return _STAND_IN.sub(lambda found: self.names[int(found[1])], text) if "\0" in text else text

    def add_reactions(
        self, written: list[tuple[int, str]], declared: set[str], directives: list[list[str]]
    ) -> None:
        others = [
            (number, text) for number, text in written if not has_arrow(text) or _SETTING.fullmatch(text)
        ]
        if not any(ARROW.search(text) for _, text in written):  # then `A = 0` is a reaction
            others = [(number, text) for number, text in others if not has_arrow(text)]
        skipped = set(others)
        lines = cut_labels([entry for entry in written if entry not in skipped], declared, self.source)
        failures: list[tuple[int, str]] = []
        entries = [entry for line in lines for entry in self.steps(line, failures)]
        stated = [
            words[1].lower() == "on" for words in directives if words[0].lower() == "@maps" and words[1:]
        ]
        maps = LetterMaps([equation for _, _, equation in entries], stated[0] if stated else None)
        entries = [(number, id, maps.bare(equation)) for number, id, equation in entries]
        vocabulary = Vocabulary(
            self.draft,
            [equation for _, _, equation in entries],
            declared,
            glued=self.source.glued,
            formulas=_formulas(directives),
        )
        few = len(others) <= 2 * len(entries) + 3 and bool(entries)
        for number, text in others:
            shown = f"line {number} ({quoted(self.restore(text), 30)})"
            if has_arrow(text):
                self.draft.remark("Lines that set a value were left out (a start is `@initial A 1`)", shown)
            elif few and is_title(text, vocabulary):
                self.draft.remark("Lines with no arrow were taken for titles", shown)
            else:
                failures.append((number, f"no arrow (such as -> or <->) in {quoted(self.restore(text))}"))
        for number, message in sorted(failures):
            self.draft.problems.add(number, message)
        numerals = Numerals(self.source, vocabulary.coefficients)
        for (number, _, equation), id in zip(entries, fill_ids([id for _, id, _ in entries]), strict=True):
            try:
                left, right = (
                    [(self.restore(name), n) for name, n in side]
                    for side in vocabulary.read(equation, numerals)
                )
                if not all(name for name, _ in left + right):
                    raise EntryError("a name is empty")
                letters = maps.terms(equation, [left, right])
                rates = equation.rates(id, self.draft, self.source.decimal)
            except EntryError as error:
                self.draft.problems.add(number, self.shown(error))
                continue
            for name, _ in left + right:
                self.draft.mention(name)
            if not left and not right:
                self.draft.remark("Reactions have nothing on either side", id)
            self.draft.add_reaction(
                id,
                number,
                left,
                right,
                reversible=equation.reversible,
                bounds=equation.bounds,
                letters=letters,
                rates=rates,
            )

    def steps(self, line: Line, failures: list[tuple[int, str]]) -> list[tuple[int, str, Equation]]:
        """The reactions of one line, with their ids. What cannot be read goes to `failures`."""
        try:
            steps = split_chain(line.text)
        except EntryError as error:
            failures.append((line.number, self.shown(error)))
            return []
        ids = step_ids(self.restore(line.id), len(steps))
        return [(line.number, id, step) for id, step in zip(ids, steps, strict=True)]

    def shown(self, error: EntryError) -> str:
        return re.sub(r"\\x00(\d+)\\x00", lambda found: f'"{self.names[int(found[1])]}"', str(error))

    def obey(self, words: list[str]) -> None:
        keyword, arguments = words[0][1:].lower(), [self.restore(word) for word in words[1:]]
        if keyword not in _USAGE:
            raise EntryError(f"{quoted(words[0])} is none of {', '.join('@' + known for known in _USAGE)}")
        if keyword == "initial" and arguments[1:2] == ["="]:
            del arguments[1]
        fewest, most = _ARGUMENTS.get(keyword, (2, len(arguments)))
        unknown = keyword == "maps" and "".join(arguments).lower() not in ("on", "off")
        if not fewest <= len(arguments) <= most or unknown:
            raise EntryError(f"{quoted(self.restore(' '.join(words)))} should read {_USAGE[keyword]}")
        molecules = self.draft.molecules
        if keyword == "external":
            for word in arguments:
                for id in [word] if word in molecules else filter(None, word.split(",")):
                    molecules[id] = replace(molecules[self.known(id)], external=True)
        elif keyword == "maps":
            self.state(keyword, "", arguments[0].lower())
        elif keyword == "initial":
            id, amount = self.known(arguments[0]), Numerals(self.source, arguments[1:]).number(arguments[1])
            if amount < 0:
                raise EntryError(f"the initial amount of {id} is negative")
            self.state(keyword, id, amount)
            self.draft.details.setdefault("initial", {})[id] = float(amount)
        elif keyword == "reacton":
            name, id = " ".join(arguments[:-1]), self.known(arguments[-1])
            self.state(keyword, name, id)
            self.draft.reacton_names[name] = id
        elif keyword == "name":
            id, name = self.known(arguments[0]), " ".join(arguments[1:])
            self.state(keyword, id, name)
            molecules[id] = replace(molecules[id], name=name or id)
        else:
            id, charge_text = self.known(arguments[0]), "".join(arguments[2:])
            formula, charge = self.draft.composition(id, arguments[1] or Formula(), charge_text)
            self.state(keyword, id, (formula, charge))
            molecules[id] = replace(molecules[id], formula=formula, charge=charge)

    def known(self, id: str) -> str:
        if id not in self.draft.molecules:
            raise EntryError(f"{quoted(id)} is in no reaction.{near(id, self.draft.molecules)}")
        return id

    def state(self, keyword: str, subject: str, value: object) -> None:
        if self.stated.setdefault((keyword, subject), value) != value:
            raise EntryError(f"@{keyword} {subject} is given twice, with different values")


def _subjects(words: list[str]) -> list[str]:
    """The molecules that a directive names."""
    keyword = words[0].lower()
    if keyword == "@maps":
        return []
    return words[1:] if keyword == "@external" else words[-1:] if keyword == "@reacton" else words[1:2]


def _words(directive: str) -> list[str]:
    """The words of a directive, with its molecules spelled as in the equations."""
    words = directive.rstrip(" ;").split()
    subjects = _subjects(words)
    return [plain_name(word) if word in subjects else word for word in words]


def _formulas(directives: list[list[str]]) -> dict[str, Formula]:
    found = {}
    for keyword, *arguments in directives:
        if keyword.lower() == "@formula" and arguments[1:]:
            with suppress(ValueError):
                found[arguments[0]] = stated_formula(arguments[1])[0]
    return found
