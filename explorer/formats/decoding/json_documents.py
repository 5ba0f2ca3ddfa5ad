"""JSON as plain lists, dicts and strings. Numbers stay text, so that they can be read exactly."""

import json
import re
from collections.abc import Mapping
from typing import Any

from explorer.formats.decoding import limits
from explorer.formats.decoding.problems import EntryError, quoted
from explorer.formats.decoding.source import Source


class Record(dict[str, Any]):
    """A mapping of a document, with its line, if known, and the pairs whose key came twice."""

    line: int | None = None
    repeats: tuple[tuple[str, Any], ...] = ()

    @staticmethod
    def of(pairs: list[tuple[str, Any]]) -> "Record":
        """Build a record in which the first of two equal keys stands."""
        record = Record(pairs)
        if len(record) < len(pairs):
            record.clear()
            repeats = []
            for key, value in pairs:
                if key in record:
                    repeats.append((key, value))
                else:
                    record[key] = value
            record.repeats = tuple(repeats)
        return record

    def pairs(self) -> list[tuple[str, Any]]:
        """Every pair as written, repeats too."""
        return [*self.items(), *self.repeats]


def load_json(source: Source) -> Any:
    """Parse a JSON file. Raises FormatError."""
    source.limit(source.utf8.count(b",") + source.utf8.count(b"[") + source.utf8.count(b"{"), "values")
    too_deep = source.problems.fatal(None, limits.TOO_DEEP)
    try:
        document = json.loads(
            source.text,
            object_pairs_hook=Record.of,
            parse_float=str,
            parse_int=str,
            parse_constant=str,
            strict=False,
        )
    except json.JSONDecodeError as error:
        entry = source.text[error.pos : error.pos + 30].partition("\n")[0]
        cut = error.pos >= len(source.text.rstrip()) or error.msg.startswith("Unterminated")
        cause = "it is cut short" if cut else f"{error.msg}, at {quoted(entry)}"
        place = f"line {error.lineno}, column {error.colno}"
        raise source.problems.fatal(place, f"this is not valid JSON: {cause}") from None
    except RecursionError:
        raise too_deep from None
    level = [document]
    for _ in range(limits.NESTING + 1):
        inner = (v.values() if type(v) is Record else v for v in level if type(v) in (Record, list))
        level = [value for values in inner for value in values if type(value) is not str]
    if level:
        raise too_deep
    return document


def text_of(record: Mapping[str, Any], *keys: str) -> str:
    """Return the first of some fields that holds text, or "". Raises EntryError if it holds a structure."""
    for key in keys:
        value = record.get(key)
        if value is None:
            continue
        if type(value) is str and value and value.isascii():  # nearly all are
            return value.strip()
        if isinstance(value, list) and len(value) <= 1:
            value = value[0] if value else None
        if isinstance(value, (list, dict)):
            raise EntryError(f"{key} should be one value, not a list or a mapping")
        if value is not None and value != "":
            return printable(str(value).strip())
    return ""


def printable(text: str) -> str:
    """Replace the halves of surrogate pairs that JSON's escapes allow, and that cannot be written out."""
    return text if text.isascii() else re.sub("[\ud800-\udfff]", "\ufffd", text)
