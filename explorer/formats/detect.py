"""Tells the formats apart by what a file holds. Its name plays no part."""

import re
from itertools import islice

from explorer.formats.equations import ARROW, has_arrow
from explorer.formats.headings import is_reaction_header
from explorer.formats.numerals import looks_numeric
from explorer.formats.rows import likely_delimiters, split_rows
from explorer.formats.source import Source, tidy

_SAMPLE = 300
_FOREIGN = {b"%PDF": "a PDF document", b"\x89PNG": "a picture", b"\xff\xd8\xff": "a picture"}
_FOREIGN |= {b"version https://git-lfs": "a Git LFS pointer: fetch the file itself, with git lfs pull"}
_WEB_PAGE = re.compile(rb"\s*<(?:!doctype html|html)", re.IGNORECASE)
_XML = re.compile(rb"\s*<[?!A-Za-z]")
_JSON = re.compile(rb'\s*(?:\{\s*(?:["}]|$)|\[\s*(?:[\[{"\]]|$))')
_SIGNS = (
    ("cobra-yaml", r"^(?:- +|  )?[\"']?metabolites[\"']?:[ \t]*(?:\[\]|!!\w+)?[ \t]*$"),
    ("cantera", r"^phases:[ \t]*(?:#.*)?$|^[ \t]*- +\{?equation:"),
    ("bionetgen", r"^[ \t]*begin +(?:reactions|reaction[ _]rules)\b"),
    ("metatool", r"^[ \t]*-(?:CAT|ENZREV|METINT)[ \t]*$"),
    (
        "chemkin",
        r"(?i)^[ \t]*(?:(?:ELEM(?:ENTS?)?|SPEC(?:IES)?)(?:[ \t][^=>,;\n]*)?|THERMO?(?: +ALL)?[ \t]*(?:!.*)?)$",
    ),
    ("cti", r"^(?:ideal_gas|ideal_interface|species)\( *name *="),
)
_UMIST = re.compile(r'\s*"?\d+"? *([:,;\t]) *"?[A-Z\d]{0,3}"? *\1(?:[^:,;\t]*\1){6,8} *"?[\d.]')
_KIDA = re.compile(r"\S.{50,}?(?: +-?\d\.\d+[eEdD][+-]\d+){3} .*\b(?:logn|norm|unif|logu|NA)\b")
_SMILES = re.compile(r"(?:\S+[\s,;]+)?[^\s>]*(?<![-=<])>[^\s>]*>\S*(?:\s.*)?")


def detect(source: Source) -> str:
    """Return the name of a file's format. What is nothing else is reaction text."""
    data = source.data
    if data.startswith(b"MATLAB ") and (data[126:128] in (b"IM", b"MI") or b"MAT-file" in data[:30]):
        return "mat"
    if source.is_workbook:
        return "table"
    for magic, what in _FOREIGN.items():
        if data.startswith(magic):
            raise source.problems.fatal(None, f"this is not a network but {what}")
    if _WEB_PAGE.match(source.utf8):
        raise source.problems.fatal(None, "this is a web page: download the raw file that it shows")
    if _XML.match(source.utf8):
        return "sbml"
    if _JSON.match(source.utf8):
        return "cobra-json"
    text = tidy(source.text)
    for format, sign in _SIGNS:
        if re.search(sign, text, re.MULTILINE) and (format != "chemkin" or _has_chemkin_section(text)):
            if format == "cti":
                raise source.problems.fatal(
                    None, "this is Cantera's old CTI format: convert it with cti2yaml"
                )
            return format
    return _by_lines(source)


def _has_chemkin_section(text: str) -> bool:
    return re.search(r"(?im)^[ \t]*(?:REAC(?:TIONS?)?\b|THERMO?\b)|\bEND[ \t]*(?:!.*)?$", text) is not None


def _by_lines(source: Source) -> str:
    lines = list(islice((line for line in source.lines if line.strip()[:1] not in ("", "#", "!")), _SAMPLE))
    for format, pattern in (("umist", _UMIST), ("kida", _KIDA), ("smiles", _SMILES)):
        if lines and 2 * sum(pattern.match(line[:1000]) is not None for line in lines) >= len(lines):
            return format
    if any(line.lstrip().startswith("@") for line in lines):
        return "text"
    lines = [line for line in lines if line.strip(" \t,;")]
    for delimiter in likely_delimiters(lines):
        rows = [row.cells for row in split_rows(lines, delimiter)]
        wide = [cells for cells in rows if len(cells) > 1]
        if (
            not any(ARROW.search(line) for line in lines[-20:])
            and _is_numeric(wide)
            and 2 * len(wide) > len(rows)
        ):
            return "matrix"
        if delimiter != " " and _is_table(rows):
            return "table"
    one_column = lines and re.fullmatch(r"(?i)\W*(?:reaction|equation|formula)s?\W*", lines[0])
    return "table" if one_column else "text"


def _is_numeric(rows: list[tuple[str, ...]]) -> bool:
    cells = [cell for cells in rows[len(rows) > 1 :] for cell in cells[1:] if cell]
    return 3 * sum(map(looks_numeric, cells)) > 2 * len(cells) and not any("=" in cell for cell in cells)


def _is_table(rows: list[tuple[str, ...]]) -> bool:
    """Whether equations stand whole in cells, beside others, and not in lines that happen to hold commas."""
    if any(len(cells) > 1 and is_reaction_header(cells) for cells in rows[:40]):
        return True
    equations = [cells for cells in rows if any(map(has_arrow, cells))]
    beside_id = [
        cells
        for cells in equations
        if re.fullmatch(r"[^\s+:=<>]*[^\s\d+:=<>][^\s+:=<>]*", cells[0][:200])
        and any(
            re.search(r"\S.*(?:>|=|[^\x00-\x7f])", cell) and has_arrow(cell) and "#" not in cell
            for cell in cells[1:]
        )
    ]
    return len(equations) > 1 and len(beside_id) > 0.9 * len(equations)
