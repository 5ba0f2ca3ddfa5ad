"""Finds the tables of a workbook or of delimited text: reactions, metabolites, bounds and defaults."""

import re
from dataclasses import dataclass, field, replace

from explorer.formats.decoding.rows import (
    HEADER_ROWS,
    Row,
    Sheet,
    Table,
    heading,
    match_header,
    sheets,
    split_rows,
    table_in,
    table_under,
)
from explorer.formats.decoding.source import Source
from explorer.formats.equations.parser import ARROW, has_arrow
from explorer.formats.tables.directions import is_direction
from explorer.formats.tables.headings import DATABASES, DEFAULTS, GENES, MOLECULES, REACTIONS

_EQUALS = re.compile(r"(?:^|\s)=(?:\s|$)")
_REACTION_SHEETS = ("rxns", "reactionlist", "reactions")


@dataclass
class Layout:
    """The tables of one model. `spelled_out` is a second column of equations, if there is one."""

    reactions: Table
    spelled_out: int | None = None
    molecules: Table | None = None
    defaults: Table | None = None
    genes: Table | None = None
    bounds: list[Table] = field(default_factory=list)


def find_layout(source: Source) -> Layout | None:
    """Return the tables of a file, or None if it has no reactions written as equations."""
    if source.is_workbook:
        others = list(sheets(source))
        found = [layout for sheet in others if (layout := _reactions_in(sheet, source))]
        found.sort(key=lambda layout: heading(layout.reactions.sheet.name) not in _REACTION_SHEETS)
    else:
        others = _companions(source)
        first = next(filter(None, (_reactions_in(sheet, source) for sheet in sheets(source))), None)
        first = first or _reactions_in(Sheet(list(split_rows(source.lines, "\t")), delimiter="\t"), source)
        found = [first] if first else []
    if not found:
        return None
    layout = _choose(found, source)
    others = [sheet for sheet in others if all(sheet is not other.reactions.sheet for other in found)]
    others.sort(key=lambda sheet: not re.match("met|compound|species", heading(sheet.name)))
    for sheet in others:
        if re.fullmatch("genes?(?:list)?|excelgenestxt", heading(sheet.name)):
            layout.genes = layout.genes or table_in(sheet, GENES, GENES.keys())
            continue
        molecules = table_in(sheet, MOLECULES, ("id",))
        if not layout.molecules and molecules:
            databases = match_header(molecules.header, DATABASES)
            named = re.match("met(?:s|abolite)|compound", heading(sheet.name)) and databases
            if named or molecules.columns.keys() & {"formula", "charge", "external"}:
                own = {key: index for key, index in databases.items() if index != molecules.columns["id"]}
                layout.molecules = replace(molecules, columns={**molecules.columns, **own})
        layout.defaults = layout.defaults or table_in(sheet, DEFAULTS, DEFAULTS.keys())
        bounds = table_in(sheet, REACTIONS, ("id", "lower", "upper"))
        if bounds and ("objective" in bounds.columns or "b" in heading(bounds.cell(bounds.header, "lower"))):
            layout.bounds.append(bounds)  # a bare min and max may be the result of an analysis
    return layout


def _choose(found: list[Layout], source: Source) -> Layout:
    if source.part is None:
        if len(found) > 1:
            name = found[0].reactions.sheet.name
            source.warn(
                f"sheet {name} was read, of {len(found)} that hold reactions. Choose another with --part."
            )
        return found[0]
    for layout in found:
        table = layout.reactions
        if heading(source.part) in (heading(table.sheet.name), heading(table.cell(table.header, "equation"))):
            return layout
    tables = [layout.reactions for layout in found]
    parts = [table.sheet.name or table.cell(table.header, "equation") for table in tables]
    parts += [
        layout.reactions.header.cell(layout.spelled_out) for layout in found if layout.spelled_out is not None
    ]
    return found[source.choose(parts, "sheets or columns of equations")]


def _companions(source: Source) -> list[Sheet]:
    """RAVEN's text export has a file for each sheet: excelRxns.txt, excelMets.txt and so on."""
    if source.path is None or "Rxns" not in source.name:
        return []
    paths = [
        source.path.with_name(source.name.replace("Rxns", sheet)) for sheet in ("Mets", "Model", "Genes")
    ]
    return [
        Sheet(next(sheets(Source.open(path, encoding=source.encoding))).rows, path.name)
        for path in paths
        if path.is_file()
    ]


def _is_equation(cell: str) -> bool:
    return ARROW.search(cell) is not None or _EQUALS.search(cell) is not None


def _reactions_in(sheet: Sheet, source: Source) -> Layout | None:
    """Find the equations by their arrows, since their column may be called anything, and then the header."""
    rows = sheet.rows
    position = _header_position(sheet)
    header = rows[position] if position >= 0 else Row(0, ())
    body = [row for row in rows[position + 1 : position + 501] if not row.is_comment]
    columns = match_header(header, REACTIONS)
    wide = [row for row in body if sum(map(bool, row.cells)) > 1] or body
    width = max((len(row.cells) for row in wide), default=0)
    arrows = [
        i for i in range(min(width, 200)) if 2 * sum(_is_equation(row.cell(i)) for row in wide) >= len(wide)
    ]
    named = columns.pop("equation", None)
    sides = {"reactants", "products"} <= columns.keys()
    for index in range(min(width, 200)):
        if 2 * sum(is_direction(row.cell(index)) for row in wide[:50]) > len(wide[:50]):
            arrows = [other for other in arrows if other != index]
            if index not in columns.values():
                columns.setdefault("direction", index)
    arrows.sort(
        key=lambda i: (heading(header.cell(i)) != heading(source.part or "?") or not source.part, i != named)
    )
    if arrows:
        columns = {key: index for key, index in columns.items() if index not in arrows}
        columns["equation"] = arrows[0]
    elif not sides:
        if named is None or not any(has_arrow(row.cell(named)) for row in wide):
            return None
        columns["equation"] = named
    if "id" not in columns and (ids := _id_column(wide, columns, named)) is not None:
        columns["id"] = ids
    table = (
        table_under(sheet, position, columns)
        if position >= 0
        else Table(sheet, header, columns, [row for row in rows if not row.is_comment])
    )
    return Layout(table, arrows[1] if "equation" in columns and arrows[1:] else None)


def _header_position(sheet: Sheet) -> int:
    """Of the rows above the first equation, the last that has the most known headings, or else -1."""
    rows = sheet.rows[:HEADER_ROWS]
    known = [len(match_header(row, REACTIONS)) for row in rows]
    best, position = 0, -1
    for index, row in enumerate(rows):
        is_title = len(row.cells) == 1 and max(known[index : index + 5]) > 1
        is_data = any(map(_is_equation, row.cells)) or (not known[index] and " + " in "".join(row.cells[1:]))
        if is_data and known[index] < 2 and not row.is_comment and not is_title:
            break
        score = 2 * known[index] + (len(row.cells) > 1)
        if score >= best and (known[index] > 1 or not row.is_comment):
            best, position = score, index
    return position


def _id_column(rows: list[Row], columns: dict[str, int], named: int | None) -> int | None:
    """A column headed Reaction that holds no equations, or else the first one, if its cells are like ids."""
    taken = {index for key, index in columns.items() if key != "name"}
    if named is not None and named not in taken:
        return named
    cells = [row.cells[0] for row in rows]
    like_ids = 2 * sum(bool(cell) and " " not in cell for cell in cells) > len(cells)
    return 0 if 0 not in taken and like_ids and 2 * len(set(cells)) > len(cells) else None
