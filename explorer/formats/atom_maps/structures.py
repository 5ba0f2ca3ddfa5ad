"""The atoms and their map numbers in MDL reaction files (V2000 and V3000) and in reaction SMILES."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from explorer.formats.decoding.problems import EntryError, quoted
from explorer.formats.decoding.rows import sheets
from explorer.formats.decoding.source import Source
from explorer.model.smiles import formula_from_smiles, mapped_atoms, write_smiles

_REACTION_SMILES = re.compile(r"([^\s>]+)>[^\s>]*>([^\s>]+)")
_V3000_ATOM = re.compile(r"M  V30 +\d+ +(\S+)(?: +\S+){3} +(\d{1,9})\b")
_V3000_BOND = re.compile(r"M  V30 +\d+ +(\d+) +(\d+) +(\d+)")
_MARK = re.compile(r":\d+\]")
_NO_ID = re.compile(r"[\d.]+|\|.*")


class Structure(NamedTuple):
    """A molecule as a map draws it: each atom's symbol and map number, which is 0 where it has none.

    Its `name` is its title in an MDL file, or its SMILES. `hydrogens` is None where they are not all stated.
    `smiles` has its bonds and map numbers, and is empty where a file's bonds cannot be read.
    """

    name: str
    atoms: tuple[tuple[str, int], ...]
    hydrogens: int | None = None
    smiles: str = ""


class Mapped(NamedTuple):
    """An atom-mapped reaction, with the `names` that may be its id, the likeliest first."""

    place: str
    names: tuple[str, ...]
    reactants: tuple[Structure, ...]
    products: tuple[Structure, ...]


def is_rxn(source: Source) -> bool:
    """Whether a file is an MDL reaction file, or an RD file of them."""
    return source.text.lstrip().startswith(("$RXN", "$RDFILE"))


def read_rxn(source: Source) -> list[Mapped]:
    """Read each reaction of an MDL file. Its id is on the line after $RXN, or is the file's name."""
    lines = source.lines
    starts = [index for index, line in enumerate(lines) if line.lstrip().startswith("$RXN")]
    if not starts:
        raise source.problems.fatal(None, "it holds no $RXN block")
    stem = (re.split(r"\.rxn|\.rdf", source.name, flags=re.IGNORECASE)[0],) if len(starts) == 1 else ()
    found = []
    for start, end in zip(starts, [*starts[1:], len(lines)], strict=True):
        block = lines[start:end]
        with source.problems.at(start + 1):
            sides = _v3000(block) if "V3000" in block[0] else _v2000(block, start)
            names = tuple(filter(None, (block[1].strip(), *stem)))
            found.append(Mapped(f"line {start + 1}", names, *sides))
    source.problems.check()
    return found


def _v2000(block: Sequence[str], offset: int) -> tuple[tuple[Structure, ...], tuple[Structure, ...]]:
    starts = [index for index, line in enumerate(block) if line.startswith("$MOL")]
    counts = next((line for line in reversed(block[1 : starts[0]]) if line.strip()), "") if starts else ""
    if not counts[:3].strip().isdecimal() or not counts[3:6].strip().isdecimal():
        raise EntryError("the counts of reactants and products, and then $MOL, should follow the header")
    left, right = int(counts[:3]), int(counts[3:6])
    if len(starts) < left + right:
        raise EntryError(
            f"it announces {left + right} molecules but holds {len(starts)}: the file may be cut"
        )
    ends = [*starts[1:], len(block)]
    molecules = tuple(_molfile(block[a + 1 : b], offset + a + 2) for a, b in zip(starts, ends, strict=True))
    return molecules[:left], molecules[left : left + right]


def _molfile(lines: Sequence[str], first: int) -> Structure:
    """Read a V2000 molecule whose first line has the number `first`. Its fields are in fixed columns."""
    if len(lines) < 4 or not lines[3][:3].strip().isdecimal() or len(lines) < 4 + int(lines[3][:3]):
        raise EntryError(f"the molecule at line {first} is cut short, or has no count of atoms")
    atoms = []
    for number, line in enumerate(lines[4 : 4 + int(lines[3][:3])], first + 4):
        symbol, mark = line[31:34].strip(), line[60:63].strip() or "0"
        if not re.fullmatch(r"[A-Za-z*][\w#]*", symbol) or not mark.isdecimal():
            raise EntryError(f"line {number} is no atom: {quoted(line)}")
        atoms.append((symbol, int(mark)))
    block = lines[4 + len(atoms) :][: int(lines[3][3:6]) if lines[3][3:6].strip().isdecimal() else 0]
    return _drawn(lines[0].strip(), atoms, [(line[:3], line[3:6], line[6:9]) for line in block])


def _v3000(block: Sequence[str]) -> tuple[tuple[Structure, ...], tuple[Structure, ...]]:
    text = re.sub(r"-\nM  V30 ", "", "\n".join(block))
    sides = []
    for role in ("REACTANT", "PRODUCT"):
        _, _, rest = text.partition(f"BEGIN {role}")
        part, ended, _ = rest.partition(f"END {role}")
        if not ended:
            raise EntryError(f"BEGIN {role} or END {role} is missing: the file may be cut")
        molecules = []
        for table in part.split("BEGIN CTAB")[1:]:
            lines = table.partition("BEGIN ATOM")[2].partition("M  V30 END ATOM")[0].strip().splitlines()
            atoms = []
            for line in filter(None, lines):
                if (atom := _V3000_ATOM.match(line)) is None:
                    raise EntryError(f"this is no atom: {quoted(line)}")
                atoms.append((atom[1], int(atom[2])))
            places = {line.split()[2]: str(i) for i, line in enumerate(filter(None, lines), 1)}
            listed = _V3000_BOND.findall(table.partition("BEGIN BOND")[2].partition("END BOND")[0])
            bonds = [(places.get(a, ""), places.get(b, ""), order) for order, a, b in listed]
            molecules.append(_drawn(table.partition("\n")[0].strip(), atoms, bonds))
        sides.append(tuple(molecules))
    return sides[0], sides[1]


def _drawn(name: str, atoms: list[tuple[str, int]], bonds: Sequence[tuple[str, str, str]]) -> Structure:
    """Make a structure from its atoms, and from its bonds as written: two atoms' numbers and a type."""
    numbers = [[int(field) if field.strip().isdecimal() else 0 for field in bond] for bond in bonds]
    readable = all(0 < a <= len(atoms) and 0 < b <= len(atoms) and a != b for a, b, _ in numbers)
    joined = readable and len(numbers) >= sum(symbol == "C" for symbol, _ in atoms) - 1
    smiles = write_smiles(atoms, [(a - 1, b - 1, order) for a, b, order in numbers]) if joined else ""
    return Structure(name, tuple(atoms), sum(symbol == "H" for symbol, _ in atoms) or None, smiles)


def read_smiles(source: Source) -> list[Mapped]:
    """Read a reaction SMILES from each row that has one. Any other cell of the row may be its id."""
    if source.is_workbook:
        rows = [(sheet.place(row), row.cells) for sheet in sheets(source) for row in sheet.rows]
    else:
        rows = [
            (f"line {number}", tuple(filter(None, re.split(r'[\s,;"]+', line))))
            for number, line in enumerate(source.lines, 1)
        ]
    found = []
    for place, cells in rows:
        if not cells or cells[0].startswith("#"):
            continue
        reactions = [match for cell in cells if (match := _REACTION_SMILES.fullmatch(cell))]
        mapped = next((match for match in reactions if _MARK.search(match[0])), None)
        with source.problems.at(place):
            if mapped is not None:
                others = [cell.removesuffix(":") for cell in cells if ">" not in cell]
                names = sorted(others, key=lambda cell: _NO_ID.fullmatch(cell) is not None)
                found.append(Mapped(place, tuple(names), _smiles(mapped[1]), _smiles(mapped[2])))
            elif found or any(">>" in cell or _MARK.search(cell) for cell in cells):
                raise EntryError(f"{quoted(' '.join(cells))} holds no reaction SMILES with map numbers")
    source.problems.check()
    return found


def _smiles(side: str) -> tuple[Structure, ...]:
    molecules = []
    for text in side.split("."):
        if (composition := formula_from_smiles(text)) is None:
            raise EntryError(f"{quoted(text)} is not SMILES")
        molecules.append(Structure(text, mapped_atoms(text), int(composition[0].count("H")), text))
    return tuple(molecules)
