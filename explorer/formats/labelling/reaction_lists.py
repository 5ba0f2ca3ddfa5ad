"""The lists of mapped reactions of INCA, FreeFlux and influx_si."""

import math
import re
from dataclasses import replace

from explorer.formats.decoding.problems import EntryError, quoted
from explorer.formats.decoding.rows import HEADER_ROWS, Row, Sheet, heading, sheets
from explorer.formats.decoding.source import Source
from explorer.formats.draft import Draft, fill_ids
from explorer.formats.equations.parser import ARROW, Equation
from explorer.formats.labelling.mapped import COEFFICIENT, MappedReactions
from explorer.formats.tables.headings import NO, YES
from explorer.formats.tables.layout import find_layout
from explorer.model.wording import listing

_OUTSIDE = re.compile(r"\.(?:ext?|src|snk)$")
_COLUMNS = (("reactionid", "id"), ("reactant", "substrate"), ("product",), ("rev",))
_INFLUX = re.compile(r"([^\s:]+)\s*:([^<>]*?)(<?->>?)([^<>]*)")
_GLUED = re.compile(rf"(?:^|(?<=\+))\s*({COEFFICIENT})?([A-Za-z_][^\s()+*]*)(\s*\([^()]*\))?")


def read_inca(source: Source, draft: Draft) -> None:
    """Fill `draft` from `source`, a table of equations such as `A (abc) -> 0.5*B (abc) + 0.5*B (cba)`."""
    layout = find_layout(source)
    if layout is None or "equation" not in layout.reactions.columns:
        raise draft.problems.fatal(None, "it has no column of equations")
    table, reactions = layout.reactions, MappedReactions(draft)
    models = [index for index, cell in enumerate(table.header.cells) if cell.casefold() == "model"]
    rows = [row for row in table.rows if table.cell(row, "equation") or sum(map(bool, row.cells)) > 1]
    if models and len(names := list(dict.fromkeys(row.cell(models[0]) for row in rows))) > 1:
        source.warn(f"the models {listing(names)} were read as one network.")
    for id, row in zip(fill_ids([table.cell(row, "id") for row in rows]), rows, strict=True):
        with draft.problems.at(place := table.place(row, "equation"), id):
            equation = table.cell(row, "equation")
            arrows = list(ARROW.finditer(equation))
            if len(arrows) != 1:
                raise EntryError(f"{quoted(equation)} should have one arrow, -> or <->")
            left, right = map(reactions.side, (equation[: arrows[0].start()], equation[arrows[0].end() :]))
            arrow = Equation((), (), arrows[0][0])
            reactions.add(id, place, left, right, reversible=arrow.reversible, bounds=arrow.bounds)
    reactions.mark_ends()
    for id in filter(_OUTSIDE.search, draft.molecules):
        reactions.make_external(id)


def read_freeflux(source: Source, draft: Draft) -> None:
    """Fill `draft` from `source`, a table of ids, reactants, products and 1 for what is reversible."""
    found = [sheet for sheet in map(_in_order, sheets(source)) if any(map(_is_reaction, sheet.rows))]
    if not found:
        raise draft.problems.fatal(
            None, "no row has an id, reactants, products and a reversibility of 0 or 1"
        )
    sheet = _chosen(found, source)
    rows = [row for row in sheet.rows if not row.is_comment and (row.cell(1) or row.cell(2))]
    terms = [term for row in rows for side in (1, 2) for term in _GLUED.findall(row.cell(side))]
    bare = {name for digits, name, _ in terms if not digits.isdigit() or digits == "0"}
    names = {
        digits + name for digits, name, atoms in terms if digits.isdigit() and atoms and name not in bare
    }

    def spaced(term: re.Match[str]) -> str:  # 2NADPH is two, and 3PG(abc) is a name where there is no PG
        return term[0] if not term[1] or term[1] + term[2] in names else f"{term[1]} {term[2]}{term[3] or ''}"

    reactions = MappedReactions(draft)
    for row in rows:
        with draft.problems.at(sheet.place(row), row.cell(0)):
            if not _is_reaction(row):
                shown = quoted(" ".join(row.cells))
                raise EntryError(
                    f"{shown} should be an id, reactants, products and a reversibility of 0 or 1"
                )
            left, right = (reactions.side(_GLUED.sub(spaced, row.cell(side))) for side in (1, 2))
            reactions.add(
                row.cell(0), sheet.place(row), left, right, reversible=row.cell(3).casefold() in YES
            )
    reactions.mark_ends()


def _in_order(sheet: Sheet) -> Sheet:
    """Return the rows under the header, if there is one, with their columns in FreeFlux's order."""
    for position, row in enumerate(sheet.rows[:HEADER_ROWS]):
        headings = list(map(heading, row.cells[:50]))
        found = [next((i for i, text in enumerate(headings) if text.startswith(key)), -1) for key in _COLUMNS]
        if min(found[1:]) >= 0:
            found[0] = found[0] if found[0] >= 0 else min(set(range(4)) - set(found))
            rows = [other for other in sheet.rows[position + 1 :] if other.cells != row.cells]
            return replace(
                sheet, rows=[Row(r.number, tuple(map(r.cell, found))) for r in rows if not r.is_comment]
            )
    return sheet


def _is_reaction(row: Row) -> bool:
    return not row.is_comment and row.cell(3).casefold() in (*YES, *NO)


def _chosen(found: list[Sheet], source: Source) -> Sheet:
    if not source.is_workbook:
        return found[0]
    if source.part is not None:
        return found[source.choose([sheet.name for sheet in found], "sheets")]
    if len(found) > 1:
        source.warn(f"sheet {found[0].name} was read, of {len(found)} with reactions. Choose with --part.")
    return found[0]


def read_influx(source: Source, draft: Draft) -> None:
    """Fill `draft` from the .netw file `source`, whose lines are as `pgi: G6P (ABCDEF) <-> F6P (ABCDEF)`."""
    reactions = MappedReactions(draft)
    pathway: tuple[str, ...] = ()
    for line_number, whole in enumerate(source.lines, 1):
        if whole.startswith("###"):
            pathway = tuple(filter(None, [whole.strip("# \t")]))
        if not (line := whole.partition("#")[0].strip()):
            continue
        with draft.problems.at(line_number):
            if not (parts := _INFLUX.fullmatch(line)):
                raise EntryError(f"{quoted(line)} should be name: reactants -> products")
            id, left, arrow, right = parts.groups()
            reactions.add(
                id,
                line_number,
                reactions.side(left),
                reactions.side(right),
                reversible="<" in arrow,
                subsystems=pathway,
            )
            if arrow.endswith(">>"):  # the net flux runs forwards, and an exchange flux may remain
                draft.reactions[id] = replace(draft.reactions[id], bounds=(0.0, math.inf))
            elif arrow == "->":
                draft.remark(
                    "Unless a flux or --bound says otherwise, what has -> is taken to run forwards", id
                )
    reactions.mark_ends(dead_ends=True)
