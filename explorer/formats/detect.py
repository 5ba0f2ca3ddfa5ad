"""Tells the formats apart by what a file holds. Its name plays no part."""

import io
import re
import zipfile
import zlib
from contextlib import suppress
from itertools import islice, takewhile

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
_KPP_EQUATION = r"[ \t]*(?:<[^<>\n]*>|\{[^{}\n]*\})?[\w+. \t{}]+=[^=:;<>]{0,2000}:[^;]{0,2000};"
_KPP_TAGGED = re.compile(r"\s*<[\w.]+>[\w+. \t]+=[^=:;<>]*:[^;]*;")
_FIELD = r"[\w#@+*\" -]*+[,;\t]"
_FREEFLUX = r"(?i:IDs? ?[(\uff08]atom)"
_NO_DIRECTIVES = r"\A(?![\s\S]*\n@)"
_MAPPED = re.compile(r"\([\w: ]+\) ?(?:<|&lt;)?-(?:>|&gt;)")
_INCA = re.compile(r"(?i:rxn_eqn|atom transition)|\.ext\b|\d\*\w|\(C?1:")
_MODEL_HEADINGS = re.compile(r"(?i)\b(?:lower|upper|lb|ub|bounds?|objective|reversib\w+|direction|charge)\b")
# A format, and patterns that must all be found. A fixed first character is quick to look for.
_SIGNS = (
    ("cobra-yaml", r"\n(?:- +|  )?[\"']?metabolites[\"']?:[ \t]*(?:\[\]|!!\w+)?[ \t]*$"),
    (
        "cantera",
        r"\n(?:phases:[ \t]*(?:#.*)?$|[ \t]*- +\{?equation:|species:\s*- +\{?name:|reactions:[ \t]*[\[{])",
    ),
    ("bionetgen", r"\n[ \t]*begin +(?:reactions|species|reaction[ _]rules)\b"),
    ("metatool", r"\n[ \t]*-(?:CAT|ENZREV|METINT)[ \t]*$"),
    ("cti", r"\n(?:ideal_gas|ideal_interface|species) *\(\s*(?:name *=|u?[\"'])"),
    ("kpp", r"#(?i:EQUATIONS)\b", r"\n(?:[ \t]*#\w+)?" + _KPP_EQUATION),
    ("kpp", r"#(?i:DEFVAR|DEFFIX)\b", r"=[\w+ \t]+;"),
    ("kpp", r"\n[ \t]*(?:#(?i:INCLUDE)[ \t]+\S+\.(?:spc|eqn|def|kpp)\b|#MODEL[ \t]+\w+[ \t]*(?:$|\{|//))"),
    ("kpp", r"\n[ \t]*(?=[<{])" + _KPP_EQUATION),
    ("kpp", r"\n#EQUATIONS[ \t]*(?:$|\{)", r"\n[ \t]*<\w+>"),
    ("facsimile", r"\n[ \t]*%[^:;]{1,2000}:[\w+.*\s-]*=[\w+.*\s-]*;", r"\A(?![\s\S]*\n[^*%\n]*[-=]>)"),
    ("krome", r"@(?i:format:[ \t]*(?:idx|r)[ \t]*,)"),
    (
        "krome",
        r"\n[ \t]*\d+,(?:[^,\n]*,){7}"
        r"(?:(?i:NONE|N|(?:[<>]|\.[GL][ET]\.)?[\d.de+]+),){2}[^,\n]*(?:\dd-?\d|[*(])",
    ),
    ("krome", r"\n[ \t]*\d+,(?:[^,\n]*,){7}(?:NONE,[^,\n]*|[^,\n]*,NONE),[^,\n]+$"),
    (
        "uclchem",
        rf"\n(?:(?:{_FIELD}){{1,2}} ?\"?(?:FREEZE|DESORB|DESOH2|DESCR|DEUVCR|THERM|H2FORM|BULKSWAP|SURFSWAP)"
        rf"|(?=.{{0,30}}[#@][A-Z])(?:{_FIELD}){{2}} ?\"?(?:LH|ER)(?:DES)?)(?:{_FIELD}){{5,6}} ?\"?\d",
    ),
    ("antimony", r"\n[ \t]*(?:model|module)[ \t]+\*?[ \t]*\w+[ \t]*(?:\(.*\))?[ \t]*(?:$|//|#)", r"\bend\b"),
    (
        "chemkin",
        r"\n[ \t]*(?i:(?:ELEM(?:ENTS?)?|SPEC(?:IES)?)(?:[ \t][^=>,;\n]*)?|THERMO?(?: +ALL)?[ \t]*)(?:!.*)?$",
        r"(?i)\n[ \t]*(?:REAC(?:TIONS?)?\b(?!.*[=>])|THERMO?\b)|\bEND[ \t]*(?:!.*)?$",
    ),
    (
        "antimony",
        r"\n[ \t]*(?:import[ \t]*\"|(?:(?:var|const|substanceOnly) +)?"
        r"(?:species|compartment) +\$?[A-Za-z_]\w*(?: +in +\w+)? *(?:[;=]|,[^>\n]*;))",
        r"[-=]>|import",
    ),
    (
        "antimony",
        r">[^;\n]*;[^=;\n]*[*/]",
        r"[\n;][ \t]*[A-Za-z_]\w*[ \t]*=[ \t]*[\d.]+(?:[eE][+-]?\d+)?[ \t]*(?:;|$|//|#)",
    ),
    (
        "antimony",
        r"\n(?:\w+ *:)?(?:[\w.+> \t=-]*[ +>])? *\$[A-Za-z]\w*[\w$.+> \t=-]*;",
        r"[-=]>",
        _NO_DIRECTIVES,
    ),
    (
        "antimony",
        r"\n[ \t]*(?:species|const|var) +\$?\w+(?: *, *\$?\w+)*[ \t]*;?$",
        r"[-=]>[^;\n]*;",
        _NO_DIRECTIVES,
    ),
    ("freeflux", _FREEFLUX),
    ("freeflux", r"\n[\w.]+\t[\w.+]+\([a-z,]+\)[^\s>=]*\t[^\s>=]+\([a-z,]+\)[^\s>=]*\t[01]\s*$"),
    (
        "influx",
        r"\n[\w.]+[ \t]*:[^#\n]*(?:\)[ \t]*<?->>| \(\)| \([\w. ]+\+[\w. ]+\)[^#\n]*->)",
        r"\) <?->",
        _NO_DIRECTIVES,
    ),
    ("influx", r"\n(?:# Created by 'ftbl2mtf|[\w.]+:\t[^#\n]* \(AB[A-Z]*\) <?->)", _NO_DIRECTIVES),
    ("catrenet", r"\n[ \t]*(?i:Food(?:Set)?|F)[ \t]*[:\t][^=<>\n]*$", r"\n[^#\n]+[:\t].*(?:[-=]>|<[-=])"),
)
_CATALYSED = re.compile(r"[^:]+:[^\[\]]+\s\[[^\[\]]*\]\s*(?:\{.*\}\s*)?(?:<[-=]>?|[-=]>)\s*[^\[\]\s][^\[\]]*")
_HEAD = 50_000  # characters at each end of a file, in which all formats but those below show themselves
_HEADED = ("cobra-yaml", "cantera", "bionetgen", "metatool", "chemkin")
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
        return _kind_of_table(_first_cells(data))
    for magic, what in _FOREIGN.items():
        if data.startswith(magic):
            raise source.problems.fatal(None, f"this is not a network but {what}")
    if _WEB_PAGE.match(source.utf8):
        raise source.problems.fatal(None, "this is a web page: download the raw file that it shows")
    if _XML.match(source.utf8):
        head = source.utf8[:_HEAD].decode(errors="replace")
        if _KPP_TAGGED.match(head):
            return "kpp"
        return "fluxml" if re.search(r"<(?:\w+:)?fluxml[\s>]", head) else "sbml"
    if _JSON.match(source.utf8):
        return "cobra-json"
    text = "\n" + tidy(source.text)
    ends = text if len(text) < 2 * _HEAD else text[:_HEAD] + text[-_HEAD:]
    for format, *signs in _SIGNS:
        if all(re.search(sign, text if format in _HEADED else ends, re.MULTILINE) for sign in signs):
            return format
    format = _by_lines(source)
    return _kind_of_table(text[:_HEAD]) if format == "table" else format


def _first_cells(data: bytes) -> str:
    """The start of the text in an .xlsx workbook, which is much quicker to get than its rows."""
    with suppress(zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError):
        book = zipfile.ZipFile(io.BytesIO(data))
        names = [name for name in book.namelist() if name.endswith(("sharedStrings.xml", "/sheet1.xml"))]
        return "".join(book.open(name).read(_HEAD).decode(errors="replace") for name in names[:2])
    return ""


def _kind_of_table(text: str) -> str:
    """Tell the tables of flux analysis from other tables of equations, by their `text`."""
    if re.search(_FREEFLUX, text):
        return "freeflux"
    is_mapped = _MAPPED.search(text) and _INCA.search(text) and not _MODEL_HEADINGS.search(text)
    return "inca" if is_mapped else "table"


def _by_lines(source: Source) -> str:
    lines = list(islice((line for line in source.lines if line.strip(" \t,;")[:1] not in ("", "!")), _SAMPLE))
    if lines and re.fullmatch(r'(?i)"?sep=."?\W*', lines[0]):  # Excel's hint, which the tables' readers take
        del lines[0]
    data = [line for line in lines if not line.lstrip().startswith("#")]
    for format, pattern in (("umist", _UMIST), ("kida", _KIDA), ("smiles", _SMILES)):
        if data and 2 * sum(pattern.match(line[:1000]) is not None for line in data) >= len(data):
            return format
    only_numbers = all(_NUMBERS.fullmatch(line[:1000]) for line in lines[1:][-2:])
    if not only_numbers and any(_UMIST_HEADER.match(line[:1000]) for line in lines[:5]):
        return "umist"
    if data and all(_CATALYSED.fullmatch(line[:1000]) for line in data):
        return "catrenet"
    if any(line.lstrip().startswith("@") for line in data):
        return "text"
    has_arrows = any(ARROW.search(line) or "=" in line for line in data[1:][-20:] or data)
    for delimiter in likely_delimiters(lines):
        rows = list(split_rows(lines, delimiter))
        if not has_arrows and is_matrix(Sheet(rows)):
            return "matrix"
        if delimiter != " " and _is_table(rows):
            return "table"
    one_column = data and re.fullmatch(r"(?i)\W{0,3}(?:reaction|equation|formula)s?\W{0,3}", data[0])
    return "table" if one_column else "text"


def _is_table(rows: list[Row]) -> bool:
    """Whether equations stand whole in cells, beside others, and not in lines that happen to hold commas."""
    for row in rows[:HEADER_ROWS]:
        is_prose = row.is_comment and row.cells[0] != "#"
        if len(row.cells) > 1 and not is_prose and (is_reaction_header(row.cells) or "rxn_eqn" in row.cells):
            return True
    equations = [row.cells for row in rows if not row.is_comment and any(map(has_arrow, row.cells))]
    beside_id = [cells for cells in equations if _ID.fullmatch(cells[0]) and any(map(has_arrow, cells[1:]))]
    # Text that is aligned with tabs is cut before a plus or an arrow, where a table's cell has a name.
    whole = [
        cells
        for cells in beside_id
        if any(has_arrow(cell) and re.match(r"[\w(\[]", cell) for cell in cells[1:])
    ]
    ids = {tuple(takewhile(_ID.fullmatch, cells)) for cells in beside_id}  # the first may name the model
    enough = 2 if any(id[0].isdigit() for id in ids) else 1  # 1,3-BPG starts like a numbered row
    return len(ids) > max(enough, 0.8 * len(equations)) and 3 * len(whole) > len(equations)
