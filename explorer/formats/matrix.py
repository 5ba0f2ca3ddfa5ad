"""Stoichiometric matrices: a row for each molecule and a column for each reaction, labelled or bare."""

from collections import Counter

from explorer.formats.conventions import compartment_of
from explorer.formats.draft import Draft
from explorer.formats.numerals import Numerals, looks_numeric
from explorer.formats.problems import EntryError, quoted
from explorer.formats.rows import HEADER_ROWS, Row, Sheet, heading, sheets
from explorer.formats.source import Source
from explorer.model.numbers import Number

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
    _add_matrix(sheet, source, draft)


def is_matrix(sheet: Sheet) -> bool:
    """Whether most rows are numbers, after any label."""
    rows = [row for row in sheet.rows[:300] if not row.is_comment]
    numeric = [row for row in rows if _is_numeric(row)]
    return bool(numeric) and 2 * len(numeric) >= sum(len(row.cells) > 1 for row in rows)


def _is_numeric(row: Row) -> bool:
    cells = [cell for cell in row.cells[1:] if cell not in ("", ".")]
    return 2 * sum(map(looks_numeric, cells)) > len(cells) or (not cells and looks_numeric(row.cells[0]))


def _add_matrix(sheet: Sheet, source: Source, draft: Draft) -> None:
    header, rows = _split_header([row for row in sheet.rows if not row.is_comment], draft)
    labelled = 2 * sum(row.cells[0] != "" and not looks_numeric(row.cells[0]) for row in rows) > len(rows)
    labelled = labelled or (header is not None and not header.cells[0])
    widths = Counter(len(row.cells) for row in rows)
    width = max(widths) if sheet.name else widths.most_common(1)[0][0]
    if header is None:
        ids = [f"R{position}" for position in range(1, width - labelled + 1)]
    else:  # R and MATLAB leave out the corner cell
        ids = list(header.cells[labelled and len(header.cells) >= max(widths) :])
        if labelled and heading(header.cells[0]) in ("reaction", "reactions", "rxn", "rxns", "reactionid"):
            source.warn("its rows were read as molecules. If they are reactions, transpose it.")
    if len(ids) == 1 and labelled and len(rows) > 1:
        message = "it has one number a row. If those are fluxes, give it with --flux, beside its network"
        raise draft.problems.fatal(None, message)
    numerals = Numerals(source, (cell for row in rows for cell in row.cells[labelled:]), sheet.delimiter)
    columns: list[list[tuple[str, Number]]] = [[] for _ in ids]
    for position, row in enumerate(rows, 1):
        id, cells = (row.cells[0], row.cells[1:]) if labelled else (f"X{position}", row.cells)
        if len(cells) > len(ids) or (
            len(cells) < len(ids) and not _ends_in_blanks(row, len(ids), sheet, source)
        ):
            draft.problems.add(
                sheet.place(row), f"the row has {len(cells)} numbers, and the matrix {len(ids)} columns"
            )
            continue
        if id in draft.molecules:
            draft.problems.add(sheet.place(row), f"the molecule id {quoted(id)} is repeated")
            continue
        draft.add_molecule(id, sheet.place(row), compartment=compartment_of(id))
        for index, cell in enumerate(cells):
            if cell not in _ZEROS:
                try:
                    columns[index].append((id, numerals.number(cell)))
                except EntryError as error:
                    draft.problems.add(sheet.place(row, index + labelled), f"{id} in {ids[index]}: {error}")
    for index, (id, column) in enumerate(zip(ids, columns, strict=True)):
        draft.add_column(id, header and sheet.place(header, index + labelled), column)


def _ends_in_blanks(row: Row, columns: int, sheet: Sheet, source: Source) -> bool:
    """Whether a short row goes on in empty cells, which are zeros, and is not cut."""
    if sheet.name or sheet.delimiter == " ":
        return bool(sheet.name)
    line = source.lines[row.number - 1]
    return line.count(sheet.delimiter) >= columns - looks_numeric(row.cells[0] or "0")


def _split_header(rows: list[Row], draft: Draft) -> tuple[Row | None, list[Row]]:
    """Return the row of reaction ids, if there is one, and the rows below it. A title may stand above."""
    first = next(position for position, row in enumerate(rows) if _is_numeric(row))
    cells = rows[first].cells
    if not cells[0] and cells[1:] in (tuple(map(str, range(n, len(cells) - 1 + n))) for n in (0, 1)):
        return rows[first], rows[first + 1 :]  # pandas numbers the columns that have no names
    for position in reversed(range(min(first, HEADER_ROWS))):
        if len(rows[position].cells) >= max(2, len(cells) - 1):
            return rows[position], rows[position + 1 :]
    for row in rows[:first]:
        draft.remark("Rows above the matrix were taken for a title", f"row {row.number}")
    return None, rows[first:]
