"""KROME's networks: fields between commas, in the order that `@format` gives. Rates are skipped."""

import re
from collections.abc import Iterator

from explorer.formats.decoding.problems import EntryError, quoted
from explorer.formats.decoding.source import Source
from explorer.formats.draft import Draft
from explorer.formats.mechanisms.interstellar import Reactions, composition
from explorer.model.formula_names import Composition

_DEFAULT = ["idx", "r", "r", "r", "p", "p", "p", "p", "tmin", "tmax", "rate"]
_BLOCK = re.compile(r"@(ode|reaction)modifier_(start|begin|stop|end)")
_OF_RATES = re.compile(
    r"@(?:var|common|tabvar|ghost|group|cooling|heating|notab_?next"
    r"|(?:notab|cr|photo|xray|storeonce|cooling|heating|surface|catalysis)_(?:start|begin|stop|end))\b"
)
_STATE = re.compile(r"(?:_(?:dust|ice|grain|ortho|para|meta|[opm]))+(?=[+-]*$)", re.IGNORECASE)
_NO_FORMULA = re.compile(r"\d+[A-Z][A-Za-z]?|FK\d+")  # a nucleus, whose element changes, or a fake species
_ISOTOPE = re.compile(r"\[\d+([A-Za-z]{1,2})\]|\[\d+\]")


def read(source: Source, draft: Draft) -> None:
    """Fill `draft` from the KROME file `source`. `@ice` moves a molecule between the gas and `NAME_ice`."""
    reactions = Reactions(draft, _composition)
    spellings: dict[str, str] = {"": "", "G": "", "DUMMY": ""}  # g is a photon

    def molecule(field: str) -> str:
        name = field.strip("{} \t")  # a reactant in braces is used up, but is no part of the rate
        if re.search(r"[\s*(/]|^[\d.]", name) and not (composition(name) or _NO_FORMULA.fullmatch(name)):
            raise EntryError(f"{quoted(name)} stands where @format has a species")
        return spellings.setdefault(name.upper(), name)

    layout, position = _DEFAULT, 0
    for line_number, line in _lines(source, draft):
        with draft.problems.at(line_number):
            directive, _, rest = line.partition(":")
            if directive.lower().strip() == "@format":
                layout = [
                    "rate" if field == "k" else field for field in "".join(rest.lower().split()).split(",")
                ]
                if not {"r", "p", "rate"} <= set(layout):
                    raise draft.problems.fatal(line_number, f"{quoted(line)} should have R, P and rate")
            elif directive.lower().strip() == "@ice":
                name, process = [*(field.strip() for field in rest.split(",")), ""][:2]
                if process.lower() not in ("freezeout", "evaporation"):
                    raise EntryError(f"{quoted(line)} should be a species, then freezeout or evaporation")
                pair = [molecule(name)], [molecule(f"{name}_ice")]
                left, right = pair if process.lower() == "freezeout" else pair[::-1]
                reactions.add(f"{process.lower()}_{name}", line_number, left, right)
            elif line[0] != "@":
                position += 1
                id, left, right = _fields(line, layout)
                reactions.add(id or f"R{position}", line_number, map(molecule, left), map(molecule, right))
            elif not _OF_RATES.match(line.lower()):
                draft.remark("These KROME directives were skipped", quoted(directive, 30))


def _fields(line: str, layout: list[str]) -> tuple[str, list[str], list[str]]:
    """Return the id, reactants and products. The last field takes the rest, since a rate may hold commas."""
    cells = [cell.strip() for cell in line.split(",", len(layout) - 1)]
    id = cells[layout.index("idx")] if "idx" in layout[: len(cells)] else ""
    outside_brackets = cells[-1].partition("(")[0].rstrip(",")
    if len(cells) < len(layout) or "," in outside_brackets or (id and not id.isdigit()):
        raise EntryError(f"{quoted(line)} does not have the fields {','.join(layout)}")
    left, right = ([cell for cell, key in zip(cells, layout, strict=True) if key == side] for side in "rp")
    return id, left, right


def _lines(source: Source, draft: Draft) -> Iterator[tuple[int, str]]:
    """Yield the lines that are neither comments nor Fortran."""
    opened = None  # the line on which a comment or a block of Fortran began
    for number, whole in enumerate(source.lines, 1):
        line = whole.strip()
        if line[:1] in ("", "#", "!") or line.startswith("//"):
            continue
        block = _BLOCK.fullmatch(line.lower()) if line[0] == "@" else None
        if "*/" in line or (block and block[2] in ("stop", "end")):
            opened = None
        elif block or line.startswith("/*"):
            opened = opened or number
            if block and block[1] == "ode":
                draft.remark("Fortran that changes the derivatives was skipped", f"line {number}")
        elif not opened:
            yield number, line
    if opened:
        draft.problems.add(opened, f"{quoted(source.lines[opened - 1].strip())} is never closed")


def _composition(name: str) -> Composition | None:
    """KROME takes names in any case, and marks isotopes and states, as in `[13C]O_dust`."""
    plain = _ISOTOPE.sub(r"\1", _STATE.sub("", name))
    return None if _NO_FORMULA.fullmatch(name) else composition(plain.upper()) or composition(plain)
