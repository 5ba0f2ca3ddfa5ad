"""How reaction text is laid out: wrapped lines, several reactions on one, ids, numbering and titles."""

import re
import unicodedata
from collections.abc import Collection, Container
from itertools import pairwise, takewhile
from typing import NamedTuple

from explorer.formats.decoding.numerals import looks_numeric
from explorer.formats.decoding.source import Source
from explorer.formats.equations.parser import ARROW, has_arrow, split_coefficient
from explorer.model.wording import listing

_ID = re.compile(r"([^:]+):(?!\S)|([^\s:]+) ?:")
_RULE = re.compile(r"[-=_*~. ]{3,}")
_FRAMED = re.compile(r"[-=*]{2,} ?([^<>=+]*?) ?[-=*]{2,}")
_BULLET = re.compile(r"[-*•·▪◦] (?=[^\s+=>-])")
_LABEL = r"[A-Za-z]{0,3}\.?-?\d+(?:\.\d+)?[a-z']?"
_LISTED = re.compile(
    rf"(?:({_LABEL}|[a-z](?=\))|[ivx]+(?=\)))[.)]"
    r"|\(([A-Za-z]{1,3}-?\d+[a-z']?|-\d+|\d+[a-z']|[a-h]|[ivx]{2,}|[iv])\)) (?![+=]( |$))"
)
_WORDED = re.compile(r"(?i:step|reaction|rxn|eq\.?) (\d+[a-z]?)(?:[.)] | (?=[\w\0]))")
# What numbers a list only if every line has it: 1.A, 1)A, (1)A, 1 - A, II. A and a ringed number.
_TIGHT = re.compile(r"\(?(\d+)(?:[.)](?=[^\W\d])| - )|([IVX]+)[.)] (?![+=>-])|([①-⑳]) ?")
_WRAPPED = re.compile(r"([`'])([^`']*(?:[-=]>|[→⇌])[^`']*)\1[,;]?")
_NUMBERED = re.compile(rf"(?:\(({_LABEL})\)|\[({_LABEL})\]|(\d+|[RrvJ]\d+[a-z]?)) (?![+=*](?: |$))")
_IN_CELL = re.compile(rf"(?:({_LABEL})[.)]|\(({_LABEL})\)|([\w.-]+):) (?![+=] )(?!.* \([\d.]+\) )")
_ASSIGNED = re.compile(r" ?\w+ ?= ?[\d.]+(?:[eE][+-]?\d+)? ?")
_BRACKETED = re.compile(r"\((\d+)\) (?![+=*](?: |$))")
_CITED = r"(?:[RrvJ]|[Ee]q)?\.?-?\d+(?:\.\d+)?[a-z']?"
_NUMBERED_AFTER = re.compile(rf" (?:\(({_CITED})\)|\[({_CITED})\])$")


class Line(NamedTuple):
    """The equation on line `number`, and its id, or ""."""

    number: int
    id: str
    text: str


def statements(lines: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """Join the numbered `lines` that are wrapped at a plus, and part `A -> B; B -> C`.

    Rules, bullets and the marks round a whole line are dropped.
    """
    joined: list[tuple[int, str]] = []
    for number, text in lines:
        if _RULE.fullmatch(text):
            continue
        if framed := _FRAMED.fullmatch(text):
            text = framed[1]
        elif wrapping := _WRAPPED.fullmatch(text):
            text = wrapping[2]
        before = joined[-1][1] if joined else ""
        wrapped = before.endswith((" +", " \\")) or (text.startswith("+ ") and before)
        if wrapped and not (has_arrow(before) and has_arrow(text.partition(";")[0])):
            joined[-1] = (joined[-1][0], before.removesuffix(" \\") + " " + text)
        else:
            joined.append((number, text[2:] if _BULLET.match(text) else text))
    found = []
    for number, text in joined:
        first, *rest = text.split(";")
        found.append((number, first))
        for part in rest:
            if (ARROW.search(part) and has_arrow(found[-1][1])) or all(
                _ASSIGNED.fullmatch(piece) for piece in (first, part)
            ):
                found.append((number, part.strip()))
            else:
                found[-1] = (number, f"{found[-1][1]};{part}")
    return found


def cut_labels(lines: list[tuple[int, str]], declared: Collection[str], source: Source) -> list[Line]:
    """Take each of the numbered `lines` apart into its id and its equation.

    An id ends with a colon, or is the line's number in a list. `declared` are names of molecules, and
    `source` is warned of numbers that could be coefficients.
    """
    names = {word for _, text in lines for word in text.split()[1:]}.union(declared)
    found = [Line(number, *_split_id(text, names)) for number, text in lines]
    if any(line.id for line in found):
        return _each_labelled(found, source)
    tight = [start for line in found if (start := _TIGHT.match(line.text))]
    labels = [unicodedata.normalize("NFKC", _label(start)) for start in tight]
    if len(labels) == len(found) and labels[:1] in (["1"], ["I"]) and _count_up(labels, False):
        return [
            Line(line.number, label, line.text[start.end() :])
            for line, label, start in zip(found, labels, tight, strict=True)
        ]
    starts = [_NUMBERED.match(line.text) for line in found]
    labels = [_label(start) for start in starts if start]
    if len(labels) == len(found) and _numbers_a_list([start for start in starts if start], names):
        if all(map(str.isdigit, labels)):
            source.warn(
                f"the numbers that start its lines ({listing(labels, 3)}) were read as ids. "
                "If they are coefficients, give a line an id, as in `a: 2 A -> B`."
            )
        return [
            Line(line.number, label, line.text.partition(" ")[2])
            for line, label in zip(found, labels, strict=True)
        ]
    ends = [end for line in found if (end := _NUMBERED_AFTER.search(line.text))]
    if len(ends) == len(found) and _count_up([_label(end) for end in ends], False):
        return [
            Line(line.number, _label(end), line.text[: end.start()])
            for line, end in zip(found, ends, strict=True)
        ]
    return _each_labelled(found, source)


def _each_labelled(lines: list[Line], source: Source) -> list[Line]:
    """Cut the labels of a file in which only some lines have one, or in which they do not count up."""
    starts = {line: start for line in lines if not line.id and (start := _BRACKETED.match(line.text))}
    coefficients = starts and any(re.search(r" \([\d.]+\) ", line.text) for line in lines)
    if starts and not coefficients:
        if any(start[1] == "1" for start in starts.values()):
            own = {
                line: Line(line.number, start[1], line.text[start.end() :]) for line, start in starts.items()
            }
            lines = [own.get(line, line) for line in lines]
        else:
            numbers = listing((start[0].strip() for start in starts.values()), 3)
            source.warn(
                f"the {numbers} that start its lines were read as coefficients. An id ends with a colon."
            )
    return [line if line.id else _listed(line) for line in lines]


def _numbers_a_list(starts: list[re.Match[str]], names: set[str]) -> bool:
    """Whether the words that start the lines are labels, and not coefficients or some of the `names`."""
    words = [start for start in starts if not _label(start).isdigit()]
    bare = [start for start in starts if start[3] and start[3].isdigit()]
    if (words and bare and len(starts) < 3) or any(start[0].strip() in names for start in words):
        return False
    if words and all(ARROW.match(start.string, start.end()) for start in starts):
        return False
    labels = [_label(start) for start in starts]
    if labels == ["1", "2"] and " 1 " not in "".join(start.string for start in starts):
        return True  # who writes a coefficient of 1 writes it everywhere
    return _count_up(labels, any(start[3] for start in starts))


def _label(found: re.Match[str]) -> str:
    return found[1] or found[2] or found[3]


def _count_up(labels: list[str], bare: bool) -> bool:
    """Whether labels number a list. Numbers with no brackets must do so with no gap, and three times."""
    if not labels or len(set(labels)) < len(labels):
        return False
    if not all(map(str.isdigit, labels)):
        return not any(re.fullmatch(r"\d+\.\d+", label) for label in labels) or (not bare and len(labels) > 2)
    numbers = [int(label[:9]) for label in labels]
    steps = {after - before for before, after in pairwise(numbers)}
    if bare:
        return len(numbers) > 2 and steps == {1}
    return min(steps, default=1) > 0 and (numbers[:1] == [1] or len(numbers) > 2)


def _listed(line: Line) -> Line:
    """Cut off `1.`, `R1)`, `(R1)` or `Step 1`, which can be no coefficient."""
    found = _LISTED.match(line.text) or _WORDED.match(line.text)
    if not found or (not _label(found).isdigit() and ARROW.match(line.text, found.end())):
        return line
    return Line(line.number, _label(found), line.text[found.end() :])


def cut_cell_labels(cells: list[str]) -> list[tuple[str, str]]:
    """Part the `cells` of a table into labels and equations, if each has its own: `1.`, `(1)` or `R1:`."""
    starts = list(takewhile(bool, map(_IN_CELL.match, cells)))
    labels = [_label(start) for start in starts if start]
    bracketed = any(cell.startswith("(") for cell in cells[:1])  # as ModelSEED's coefficients are
    if len(set(labels)) < len(cells) or (bracketed and (len(cells) < 2 or not _count_up(labels, False))):
        return [("", cell) for cell in cells]
    return [(label, cell.partition(" ")[2]) for label, cell in zip(labels, cells, strict=True)]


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


def is_title(text: str, molecules: Container[str]) -> bool:
    """Whether a line with no arrow is words, and not an equation of `molecules` that has lost its arrow."""
    if re.search(r"[<>\ufffd]|(?<!\S)[+?](?!\S)|\w[+?]\w", text):
        return False
    words = [word for word in re.sub(r"^\S+: ", "", text).split() if re.search(r"[^\W\d]", word)]
    known = sum(word in molecules for word in words)
    if (id := re.match(r"(\S+): ", text)) and (known or re.search(r"\d", id[1])):
        return False
    if known and not any(word not in molecules and re.search(r"[^\W\d_]{3}", word) for word in words):
        return False
    return 2 * known <= len(words) and not (known and re.search(r"\S [^\w\s&(]+ \S", text))
