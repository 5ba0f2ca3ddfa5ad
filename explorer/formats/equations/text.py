"""Reaction text: one `id: 2 A + B -> C` a line, and `@` lines that describe the molecules."""

import re
from dataclasses import replace

from explorer.formats.decoding.numerals import Numerals, looks_numeric
from explorer.formats.decoding.problems import EntryError, quoted
from explorer.formats.decoding.source import Source
from explorer.formats.draft import Draft, fill_ids
from explorer.formats.equations.parser import ARROW, Equation, Vocabulary, split_coefficient, split_equation
from explorer.model.formula import Formula
from explorer.model.network import Network, Reaction
from explorer.model.wording import near

_QUOTED = re.compile(r'(?<!\S)["“]((?:[^"“”]|"")*)["”](?![^\s:#])|#.*')
_STAND_IN = re.compile("\0(\\d+)\0")  # for a quoted name; no text holds a zero byte
_ID = re.compile(r"([^:]+):(?!\S)|([^\s:]+) ?:")
_PLAIN = re.compile(r"[^\W\d][\w.,()\[\]*'-]*\+*|\d+[^\W\d]\w*", re.ASCII)
_USAGE = {
    "external": "@external A B ...",
    "formula": "@formula A C6H12O6 [charge]",
    "name": "@name A glucose",
    "reacton": "@reacton carbon A",
}


def parse_text(text: str, name: str = "network") -> Network:
    """Read reaction text from a string.

    >>> parse_text("split: A -> 2 B").reactions[0].products
    {'B': 2}
    """
    source = Source(name, text.encode(errors="replace"))
    draft = Draft(source.problems, source.warnings)
    read(source, draft)
    return draft.finish(name, "text")


def read(source: Source, draft: Draft) -> None:
    """Fill `draft` from reaction text."""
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
        directives = [(number, line.split()) for number, line in lines if line.startswith("@")]
        declared = {word for _, words in directives for word in _subjects(words)}
        declared.update(f"\0{index}\0" for index in self.quotes.values())
        self.add_reactions([(n, line) for n, line in lines if line and not line.startswith("@")], declared)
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
            name = found[1].replace('""', '"')
            if name not in self.quotes:
                self.quotes[name] = len(self.names)
                self.names.append(name)
            return f"\0{self.quotes[name]}\0"

        return " ".join(_QUOTED.sub(replacement, line).split())

    def restore(self, text: str) -> str:
        return _STAND_IN.sub(lambda found: self.names[int(found[1])], text)

    def add_reactions(self, lines: list[tuple[int, str]], declared: set[str]) -> None:
        inner_words = {word for _, line in lines for word in line.split()[1:]} | declared
        entries: list[tuple[int, str, Equation]] = []
        for number, line in lines:
            id, rest = _split_id(line, inner_words)
            try:
                entries.append((number, self.restore(id), split_equation(rest)))
            except EntryError as error:
                self.draft.problems.add(number, self.shown(error))
        vocabulary = Vocabulary(self.draft, [equation for _, _, equation in entries], declared)
        firsts = [split_coefficient(equation.left[0])[0] for _, _, equation in entries if equation.left]
        if len(firsts) > 2 and firsts == [str(n + 1) for n in range(len(firsts))]:
            self.source.warn(
                "the 1, 2, 3, ... that start its lines were read as coefficients. An id ends with a colon."
            )
        numerals = Numerals(self.source, vocabulary.coefficients)
        for (number, _, equation), id in zip(entries, fill_ids([id for _, id, _ in entries]), strict=True):
            try:
                left, right = (
                    [(self.restore(name), n) for name, n in side]
                    for side in vocabulary.read(equation, numerals)
                )
                if not all(name for name, _ in left + right):
                    raise EntryError("a name is empty")
            except EntryError as error:
                self.draft.problems.add(number, self.shown(error))
                continue
            for name, _ in left + right:
                self.draft.mention(name)
            if not left and not right:
                self.draft.remark("Reactions have nothing on either side", id)
            self.draft.add_reaction(
                id, number, left, right, reversible=equation.reversible, bounds=equation.bounds
            )

    def shown(self, error: EntryError) -> str:
        return re.sub(r"\\x00(\d+)\\x00", lambda found: f'"{self.names[int(found[1])]}"', str(error))

    def obey(self, words: list[str]) -> None:
        keyword, arguments = words[0][1:].lower(), [self.restore(word) for word in words[1:]]
        if keyword not in _USAGE:
            raise EntryError(f"{quoted(words[0])} is none of {', '.join('@' + known for known in _USAGE)}")
        if len(arguments) < (1 if keyword == "external" else 2) or (keyword == "formula" and arguments[3:]):
            raise EntryError(f"{quoted(self.restore(' '.join(words)))} should read {_USAGE[keyword]}")
        molecules = self.draft.molecules
        if keyword == "external":
            for word in arguments:
                for id in [word] if word in molecules else filter(None, word.split(",")):
                    molecules[id] = replace(molecules[self.known(id)], external=True)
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
    return words[1:] if keyword == "@external" else words[-1:] if keyword == "@reacton" else words[1:2]


def _split_id(line: str, names: set[str]) -> tuple[str, str]:
    """Cut off `id:`. With no space after it, the colon may be part of a name, as in `E:S` and `C16:0`."""
    found = _ID.match(line)
    if not found or (found[1] and (ARROW.search(found[1]) or re.search(" [+=] ", found[1]))):
        return "", line
    rest = line[found.end() :]
    if found[2]:
        first_term = re.split(r" \+ | ?[-=<]", rest)[0]
        if (
            line.split()[0] in names
            or ARROW.search(found[2])
            or looks_numeric(split_coefficient(first_term)[1])
        ):
            return "", line
    return (found[1] or found[2]).strip(), rest


def write_text(network: Network) -> str:
    """Write a network as reaction text, with exact coefficients.

    The format has no place for bounds, compartments, an objective or molecules that are in no reaction.

    >>> print(write_text(parse_text("A + 1/3 B = C")), end="")
    R1: A + 1/3 B <-> C
    """
    used = {id for reaction in network.reactions for id in (*reaction.reactants, *reaction.products)}
    spelled = {id: _spell(id, force=id[0].isdigit() and id.lstrip("0123456789") in used) for id in used}
    lines = [_write_reaction(reaction, spelled) for reaction in network.reactions]
    for molecule in network.molecules:
        if molecule.id not in used:
            continue
        id = spelled[molecule.id]
        if molecule.external:
            lines.append(f"@external {id}")
        if molecule.name != molecule.id:
            lines.append(f"@name {id} {_spell(molecule.name)}")
        if molecule.formula is not None or molecule.charge is not None:
            formula = "?" if molecule.formula is None else str(molecule.formula) or '""'
            lines.append(
                f"@formula {id} {formula} {'' if molecule.charge is None else molecule.charge}".strip()
            )
    lines += [f"@reacton {_spell(name)} {_spell(id)}" for name, id in network.reacton_names.items()]
    return "\n".join(lines) + "\n"


def _write_reaction(reaction: Reaction, spelled: dict[str, str]) -> str:
    left, right = (
        " + ".join(spelled[id] if n == 1 else f"{n} {spelled[id]}" for id, n in side.items())
        for side in (reaction.reactants, reaction.products)
    )
    arrow = "->" if not reaction.reversible else "<-" if reaction.limits[1] <= 0 else "<->"
    return " ".join(filter(None, (f"{_spell(reaction.id)}:", left, arrow, right)))


def _spell(name: str, force: bool = False) -> str:
    balanced = name.count("(") + name.count("[") == name.count(")") + name.count("]")
    if _PLAIN.fullmatch(name) and balanced and not force and not looks_numeric(name):
        return name
    return '"' + " ".join(name.splitlines()).replace('"', '""') + '"'
