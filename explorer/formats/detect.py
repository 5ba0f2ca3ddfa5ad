"""Tells the formats apart by what a file holds. Its name plays no part."""

import re
from itertools import islice

from explorer.formats.decoding.rows import HEADER_ROWS, Row, Sheet, likely_delimiters, split_rows
from explorer.formats.decoding.source import Source
from explorer.formats.equations.parser import ARROW, has_arrow
from explorer.formats.tables.headings import is_reaction_header
from explorer.formats.tables.matrix import is_matrix
from explorer.model.wording import tidy

_SAMPLE = 300
_FOREIGN = {b"%PDF": "a PDF document", b"\x89PNG": "a picture", b"\xff\xd8\xff": "a picture"}
_FOREIGN |= {b"version https://git-lfs": "a Git LFS pointer: fetch the file itself, with git lfs pull"}
_WEB_PAGE = re.compile(rb"\s*<(?:!doctype html|html)", re.IGNORECASE)
_XML = re.compile(rb"\s*<[?!A-Za-z]")
_JSON = re.compile(rb'\s*(?:\{\s*(?:["}]|$)|\[\s*(?:[\[{"\]]|$))')
_SIGNS = (
    ("cobra-yaml", r"^(?:- +|  )?[\"']?metabolites[\"']?:[ \t]*(?:\[\]|!!\w+)?[ \t]*$"),
    ("cantera", r"^phases:[ \t]*(?:#.*)?$|^[ \t]*- +\{?equation:|^species:\s*- +\{?name:"),
    ("bionetgen", r"^[ \t]*begin +(?:reactions|species|reaction[ _]rules)\b"),
    ("metatool", r"^[ \t]*-(?:CAT|ENZREV|METINT)[ \t]*$"),
    ("chemkin", r"(?i)^[ \t]*(?:ELEM(?:ENTS?)?|SPEC(?:IES)?)(?:[ \t][^=>,;\n]*)?(?:!.*)?$"),
    ("chemkin", r"(?i)^[ \t]*THERMO?(?: +ALL)?[ \t]*(?:!.*)?$"),
)
_CHEMKIN_SECTION = re.compile(r"(?im)^[ \t]*(?:REAC(?:TIONS?)?\b(?!.*[=>])|THERMO?\b)|\bEND[ \t]*(?:!.*)?$")
_CTI = re.compile(r"^(?:ideal_gas|ideal_interface|species)\( *name *=", re.MULTILINE)
_UMIST = re.compile(
    r'(?:\s*"?\d+"? *[:,;\t])?'  # the reaction's number
    r'(?=[^:,;\t]*[:,;\t] *"?[A-Za-z#@])'
    r'(?: *(?:"?[A-Za-z#@][^\s:,;=>]* *|"" *)?[:,;\t]){6,8}'  # its type and species, or blanks
    r' *"?[\d.]'
)
_UMIST_HEADER = re.compile(r"(?i)(?=.*\b(?:re?|reactant[ _]?)2\b)(?=.*\b(?:pr?|product[ _]?)2\b)[^=>]*$")
_NUMBERS = re.compile(r"[^,;\t]*[-\d., ;\t]*")
_KIDA = re.compile(r"\S.{50,}?(?: +-?\d\.\d+[eEdD][+-]\d+){3} .*\b(?i:logn|norm|unif|logu|NA)\b")
_SMILES = re.compile(r"(?:[^\s,;]+[\s,;]+)?[^\s>]*(?: >> |(?<![-=<])>[^\s>]*>)")
_ID = re.compile(r"[^\s+:=<>]+")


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
        if re.search(sign, text, re.MULTILINE) and (format != "chemkin" or _CHEMKIN_SECTION.search(text)):
            return format
    if _CTI.search(text):
        raise source.problems.fatal(None, "this is Cantera's old CTI format: convert it with cti2yaml")
    return _by_lines(source)


def _by_lines(source: Source) -> str:
    lines = list(islice((line for line in source.lines if line.strip(" \t,;")[:1] not in ("", "!")), _SAMPLE))
    data = [line for line in lines if not line.lstrip().startswith("#")]
    for format, pattern in (("umist", _UMIST), ("kida", _KIDA), ("smiles", _SMILES)):
        if data and 2 * sum(pattern.match(line[:1000]) is not None for line in data) >= len(data):
            return format
    if any(_UMIST_HEADER.match(line[:1000]) for line in lines[:5]) and not _NUMBERS.fullmatch(
        lines[-1][:1000]
    ):
        return "umist"
    if any(line.lstrip().startswith("@") for line in data):
        return "text"
    has_arrows = any(ARROW.search(line) or "=" in line for line in data[1:][-20:] or data)
    for delimiter in likely_delimiters(lines):
        rows = list(split_rows(lines, delimiter))
        if not has_arrows and is_matrix(Sheet(rows)):
            return "matrix"
        if delimiter != " " and _is_table(rows):
            return "table"
    one_column = data and re.fullmatch(r"(?i)\W*(?:reaction|equation|formula)s?\W*", data[0])
    return "table" if one_column else "text"


def _is_table(rows: list[Row]) -> bool:
    """Whether equations stand whole in cells, beside others, and not in lines that happen to hold commas."""
    for row in rows[:HEADER_ROWS]:
        is_prose = row.is_comment and row.cells[0] != "#"
        if len(row.cells) > 1 and not is_prose and is_reaction_header(row.cells):
            return True
    equations = [row.cells for row in rows if not row.is_comment and any(map(has_arrow, row.cells))]
    beside_id = [cells for cells in equations if _ID.fullmatch(cells[0]) and any(map(has_arrow, cells[1:]))]
    # Text that is aligned with tabs is cut before a plus or an arrow, where a table's cell has a name.
    whole = [
        cells
        for cells in beside_id
        if any(has_arrow(cell) and re.match(r"[\w(\[]", cell) for cell in cells[1:])
    ]
    ids = {cells[0] for cells in beside_id}
    enough = 2 if any(id.isdigit() for id in ids) else 1  # 1,3-BPG starts like a numbered row
    return len(ids) > max(enough, 0.8 * len(equations)) and 3 * len(whole) > len(equations)
