"""Stoichiometric matrices: a row for each molecule and a column for each reaction, labelled or bare."""

import re
from collections import Counter
from itertools import islice

from explorer.formats.chemistry import is_blank
from explorer.formats.decoding.numerals import Numerals, looks_numeric
from explorer.formats.decoding.problems import quoted
from explorer.formats.decoding.rows import (
    HEADER_ROWS,
    Row,
    Sheet,
    heading,
    match_header,
    sheets,
    without_trimmings,
)
from explorer.formats.decoding.source import Source
from explorer.formats.draft import Draft, flux_bounds
from explorer.formats.models.conventions import compartment_of
from explorer.formats.tables.headings import MOLECULES, YES
from explorer.model.numbers import Number

_REACTION_HEADINGS = ("reaction", "reactions", "rxn", "rxns", "reactionid")
_ROWS = {
    **dict.fromkeys(("lowerbound", "lowerbounds", "lb"), "lower"),
    **dict.fromkeys(("upperbound", "upperbounds", "ub"), "upper"),
    **dict.fromkeys(("objective", "objectivecoefficient"), "objective"),
    **dict.fromkeys(("reversible", "reversibility"), "reversible"),
}
_COLUMNS = {key: MOLECULES[key] for key in ("formula", "charge", "external")} | {"name": ("name",)}
_ZEROS = ("", "0", "0.0", ".")


def read(source: Source, draft: Draft) -> None:
    """Fill `draft` from the first sheet that is a matrix, or from the one that `source.part` names."""
    found = []
    for sheet in sheets(source):
        if is_matrix(sheet):
            found.append(sheet)
            if not source.is_workbook:
                break
    if not found:
        raise draft.problems.fatal(None, "it holds neither a column of equations nor a matrix of numbers")
    names = [sheet.name for sheet in found]
    sheet = found[0 if source.part is None else source.choose(names, "sheets that hold a matrix")]
    if len(found) > 1 and source.part is None:
        source.warn(f"sheet {sheet.name} was read, of {len(found)} matrices. Choose another with --part.")
    for row in sheet.rows:
        if row.is_comment and _is_numeric(row) and len(row.cells) > 2:
            draft.remark("Rows of numbers that start with # were skipped as comments", sheet.place(row))
    _add_matrix(sheet, source, draft)


def is_matrix(sheet: Sheet) -> bool:
    """Whether most rows are numbers, after any label."""
    rows = [row for row in sheet.rows[:300] if not row.is_comment]
    numeric = [row for row in rows if _is_numeric(row)]
    return bool(numeric) and 2 * len(numeric) >= sum(len(row.cells) > 1 for row in rows)


def _is_numeric(row: Row) -> bool:
    cells = [cell for cell in row.cells[1:] if cell not in ("", ".")]
    return 2 * sum(map(looks_numeric, cells)) >= len(cells) > 0 or (not cells and looks_numeric(row.cells[0]))


def _add_matrix(sheet: Sheet, source: Source, draft: Draft) -> None:
    header, rows = _split_header([row for row in sheet.rows if not row.is_comment], draft)
    rows = without_trimmings(rows, sheet, source, 0) if header else rows
    widths = Counter(len(row.cells) for row in rows)
    width = max(widths) if sheet.name else widths.most_common(1)[0][0]
    words = _columns_of_words(rows, header)
    label = words[0] if words else None
    if header is not None:
        if label == 0 and header.cells[0] and len(header.cells) == max(widths) - 1:
            header = Row(header.number, ("", *header.cells))  # R leaves out the corner cell
        width = max(len(header.cells), (label or 0) + 1)
        if label is not None and heading(header.cell(label)) in _REACTION_HEADINGS:
            source.warn("its rows were read as molecules. If they are reactions, transpose it.")
    described = match_header(header, _COLUMNS) if header and label is not None else {}
    described = {key: index for key, index in described.items() if index != label}
    sums = [i for i in range(width)[-1:] if header and heading(header.cell(i)) in ("total", "sum", "rhs")]
    for index in sums:
        draft.remark("A last column of totals was skipped", sheet.place(header or rows[0], index))
    others = {*words, *described.values(), *sums}
    columns: dict[int, list[tuple[str, Number]]] = {i: [] for i in range(width) if i not in others}
    ids = {index: header.cell(index) if header else f"R{n}" for n, index in enumerate(columns, 1)}
    if label is not None and ((len(ids) == 1 and len(rows) > 1) or "fluxes" in ids.values()):
        message = "it looks like a list of fluxes: give it with --flux, beside its network"
        raise draft.problems.fatal(None, message)
    for index in (index for index in words[1:] if index not in described.values()):
        draft.remark("Columns of text were skipped", (header and header.cell(index)) or f"column {index + 1}")
    samples = (cell for row in rows for index, cell in enumerate(row.cells) if index in columns)
    numerals = Numerals(source, samples, sheet.delimiter)
    stated: dict[str, Row] = {}
    for position, row in enumerate(rows, 1):
        id = f"X{position}" if label is None else row.cell(label)
        if heading(id) in _ROWS and _ROWS[heading(id)] not in stated and id not in ("Ub", "Lb"):
            stated[_ROWS[heading(id)]] = row
            draft.remark("Rows were read as properties of the reactions, and not as molecules", id)
        elif not _fits(row, width, max(columns, default=0), sheet, source):
            draft.problems.add(
                sheet.place(row), f"the row has {len(row.cells)} cells, and should have {width}"
            )
        elif id in draft.molecules:
            draft.problems.add(sheet.place(row), f"the molecule id {quoted(id)} is repeated")
        else:
            cells = {key: row.cell(index) for key, index in described.items()}
            draft.add_molecule(
                id,
                sheet.place(row),
                name=cells.get("name"),
                formula=cells.get("formula"),
                charge=cells.get("charge"),
                compartment=compartment_of(id),
                external=cells.get("external", "").casefold() in YES,
            )
            for index, cell in enumerate(row.cells):
                if cell not in _ZEROS and index in columns:
                    with draft.problems.at(sheet.place(row, index), f"{id} in {ids[index]}"):
                        columns[index].append((id, numerals.number(cell)))
    for index, column in columns.items():
        reversible = "reversible" in stated and stated["reversible"].cell(index).casefold() in YES
        numbers: dict[str, float] = {}
        for key, row in stated.items():
            if key != "reversible" and not is_blank(row.cell(index)):
                with draft.problems.at(sheet.place(row, index), f"{key} of {ids[index]}"):
                    numbers[key] = numerals.bound(row.cell(index))
        draft.add_column(
            ids[index],
            header and sheet.place(header, index),
            column,
            reversible=reversible,
            bounds=flux_bounds(numbers.get("lower"), numbers.get("upper"), reversible),
            objective=numbers.get("objective", 0),
        )
        if not column:
            draft.remark("Reactions have nothing on either side", ids[index])


def _columns_of_words(rows: list[Row], header: Row | None) -> list[int]:
    """The columns that hold no numbers. The first has the molecules' ids, and others may hold notes."""
    found = []
    for index in range(max(len(row.cells) for row in rows) if header else 1):
        cells = list(islice((row.cell(index) for row in rows if not is_blank(row.cell(index))), 50))
        if index == 0:
            is_text = 2 * sum(map(looks_numeric, cells)) < len(cells) or bool(header and not header.cells[0])
        else:
            is_text = bool(cells) and all(
                re.search(r"[^\W\d]", cell) and not looks_numeric(cell) for cell in cells
            )
        if is_text:
            found.append(index)
    return found


def _fits(row: Row, width: int, last: int, sheet: Sheet, source: Source) -> bool:
    """Whether a row reaches the `last` column of numbers, if only in empty cells, which are zeros."""
    if len(row.cells) > last or sheet.name:
        return len(row.cells) <= width
    return (
        sheet.delimiter != " " and source.lines[row.number - 1].count(sheet.delimiter) >= last + sheet.margin
    )


def _split_header(rows: list[Row], draft: Draft) -> tuple[Row | None, list[Row]]:
    """Return the row of reaction ids, if there is one, and the rows below it. A title may stand above."""
    first = next(
        i for i, row in enumerate(rows) if _is_numeric(row) or (row.cells[1:] and looks_numeric(row.cells[0]))
    )
    cells = rows[first].cells
    counting = (tuple(map(str, range(start, start + len(cells) - 1))) for start in (0, 1))
    if not cells[0] and cells[1:] in counting and rows[first + 1 :]:
        return rows[first], rows[first + 1 :]  # pandas numbers the columns that have no names
    above = rows[: min(first, HEADER_ROWS)]
    if above and len((header := max(above, key=lambda row: len(row.cells))).cells) >= max(2, len(cells) - 1):
        return header, [row for row in rows if row.number > header.number]
    for row in rows[:first]:
        draft.remark("Rows above the matrix were taken for a title", f"row {row.number}")
    return None, rows[first:]
