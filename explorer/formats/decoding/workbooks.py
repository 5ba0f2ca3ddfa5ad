"""Excel workbooks, .xlsx and .xls, as rows of text. A formula gives its saved value, and is never run."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from typing import Any

from explorer.formats.decoding.numerals import from_float
from explorer.formats.decoding.packing import ZIP
from explorer.formats.decoding.source import Source, plain_text
from explorer.model.errors import FormatError

UNCALCULATED = "(a formula with no saved value)"

_NO_VALUE = re.compile(rb"(?:</(?:\w+:)?f>|<f [^>]*/>)\s*(?:<v ?/>|<v></v>)?\s*</(?:\w+:)?c>")
_THREE_DECIMALS = re.compile(r"-?\d+\.\d{3}")
_ESCAPE = re.compile(r"_x00([01][0-9A-Fa-f]|20|5[Ff])_")  # how xlsx writes a carriage return, and the like
_CHUNK = 1 << 20

_Rows = list[tuple[int, tuple[str, ...]]]


def read_workbook(source: Source) -> list[tuple[str, _Rows]]:
    """Return each sheet's name, and its rows that are not empty with their numbers. Raises FormatError."""
    found = []
    cells = 0
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            for name, values in _xlsx(source) if source.data.startswith(ZIP) else _xls(source):
                rows = []
                for row_number, row in enumerate(values, 1):
                    cells += len(row) or 1
                    source.limit(cells, "cells")
                    texts = [_text(value) for value in row]
                    while texts and not texts[-1]:
                        texts.pop()
                    if texts:
                        rows.append((row_number, tuple(texts)))
                found.append((name, rows))
    except FormatError:
        raise
    except Exception as error:  # on a damaged file, both libraries raise errors of every kind
        cause = str(error)[:100] or type(error).__name__
        raise source.problems.fatal(
            None, f"this is not an Excel workbook that can be read ({cause})"
        ) from None
    return found


def _text(value: object) -> str:
    if value is None:
        return ""
    if not isinstance(value, float):
        text = str(value)
        if "_x00" in text:
            text = _ESCAPE.sub(lambda code: "_" if code[1].upper() == "5F" else " ", text)
        return plain_text(text).strip()
    text = repr(value).removesuffix(".0")
    if len(text) > 16 and 1e-3 < abs(value) < 1e6 and (ratio := from_float(value)).denominator <= 1000:
        return str(ratio)
    return text + "0" if _THREE_DECIMALS.fullmatch(text) else text  # 1.2340 cannot be taken for 1,234


def _xlsx(source: Source) -> Iterator[tuple[str, Iterable[Any]]]:
    import openpyxl

    def sheets(data_only: bool) -> list[Any]:
        book = openpyxl.load_workbook(
            io.BytesIO(source.data), read_only=True, data_only=data_only, keep_links=False
        )
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # the stated size is often wrong
        return list(book.worksheets)

    if not _inspect(source):
        yield from ((sheet.title, sheet.values) for sheet in sheets(data_only=True))
        return
    for saved, written in zip(sheets(data_only=True), sheets(data_only=False), strict=True):
        yield saved.title, map(_mark_uncalculated, saved.iter_rows(), written.values)


def _mark_uncalculated(saved: Iterable[Any], written: Iterable[Any]) -> list[Any]:
    return [
        UNCALCULATED if cell.value is None and formula is not None and cell.data_type != "str" else cell.value
        for cell, formula in zip(saved, written, strict=True)
    ]


def _inspect(source: Source) -> bool:
    """Check the XML inside against the limits, and say whether any formula lacks its value."""
    tags, uncalculated = 0, False
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        for name in archive.namelist():
            with archive.open(name) as stream:
                window = b""
                while chunk := stream.read(_CHUNK):
                    window = window[-200:] + chunk
                    if b"<!ENTITY" in window:
                        raise source.problems.fatal(
                            name, "it declares XML entities, which are never expanded"
                        )
                    uncalculated = uncalculated or _NO_VALUE.search(window) is not None
                    tags += chunk.count(b"<") - chunk.count(b"</")
                    source.limit(tags // 2, "cells")
    return uncalculated


def _xls(source: Source) -> Iterator[tuple[str, Iterable[Any]]]:
    import xlrd

    def value(cell: Any) -> Any:
        return (
            xlrd.error_text_from_code.get(cell.value, "#N/A")
            if cell.ctype == xlrd.XL_CELL_ERROR
            else cell.value
        )

    book = xlrd.open_workbook(file_contents=source.data, logfile=io.StringIO(), ragged_rows=True)
    for sheet in book.sheets():
        yield sheet.name, ([value(cell) for cell in row] for row in sheet.get_rows())
