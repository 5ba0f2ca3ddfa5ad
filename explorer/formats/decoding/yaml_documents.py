"""YAML as plain lists, records and strings.

The tree is built from the parser's events, so no tag constructs anything and no scalar changes its type:
the species NO stays text, and so does -1e-06 until it is read exactly.
"""

import re
from dataclasses import dataclass, field
from typing import Any

import yaml

from explorer.formats.decoding import limits
from explorer.formats.decoding.json_documents import Record
from explorer.formats.decoding.problems import quoted
from explorer.formats.decoding.source import Source
from explorer.model.wording import tidy

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_STANDARD = "tag:yaml.org,2002:"
_TAGS = {None, "!"} | {
    _STANDARD + name for name in ("map", "omap", "seq", "str", "int", "float", "bool", "null")
}
_NULLS = ("", "~", "null", "Null", "NULL")
_DOUBLE_QUOTED = re.compile(r'^( *- (?:[\w.-]+: )?)"(.*)" *$', re.MULTILINE)


@dataclass(slots=True)
class _Open:
    """A list or mapping whose end has not come yet. `start` is the count of values before it."""

    event: Any
    start: int
    items: list[Any] = field(default_factory=list)


def load_yaml(source: Source) -> Any:
    """Parse a YAML file of one document. An ordered map becomes a record. Raises FormatError."""
    text = tidy(source.text)
    try:
        return _build(text, source)
    except yaml.YAMLError as error:
        failure = error
    try:  # RAVEN writes text between double quotes without escaping the quotes and backslashes in it
        return _build(_DOUBLE_QUOTED.sub(lambda m: m[1] + "'" + m[2].replace("'", "''") + "'", text), source)
    except yaml.YAMLError:
        mark = getattr(failure, "problem_mark", None)
        cause = str(getattr(failure, "problem", None) or getattr(failure, "reason", ""))
        entry = "".join(text.split("\n")[mark.line : mark.line + 1]).strip() if mark else ""
        message = f"this is not valid YAML: {cause}" + (f", at {quoted(entry)}" if entry else "")
        message = limits.TOO_DEEP if "depth" in cause else message
        raise source.problems.fatal(mark.line + 1 if mark else None, message) from None


def _build(text: str, source: Source) -> Any:
    stack = [_Open(None, 0)]
    anchors: dict[str, tuple[Any, int]] = {}
    count = 0
    event: Any
    for event in yaml.parse(text, Loader=_LOADER):
        kind, size = type(event), 1
        if kind is yaml.ScalarEvent:
            value = None if not event.style and event.value in _NULLS else event.value
        elif kind is yaml.MappingStartEvent or kind is yaml.SequenceStartEvent:
            stack.append(_Open(event, count))
            if len(stack) > limits.NESTING + 1:
                raise source.problems.fatal(event.start_mark.line + 1, limits.TOO_DEEP)
            continue
        elif kind is yaml.MappingEndEvent or kind is yaml.SequenceEndEvent:
            closed = stack.pop()
            event, value, size = closed.event, _close(closed), count - closed.start + 1
        elif kind is yaml.AliasEvent:
            if event.anchor not in anchors:
                raise source.problems.fatal(event.start_mark.line + 1, f"*{event.anchor} refers to nothing")
            value, size = anchors[event.anchor]
            count += size
            source.limit(count, "values")
            stack[-1].items.append(value)
            continue
        else:
            continue
        if event.tag not in _TAGS:
            message = f"the tag {quoted(event.tag.replace(_STANDARD, '!!'))} is not plain data"
            raise source.problems.fatal(event.start_mark.line + 1, message)
        if event.anchor:
            anchors[event.anchor] = (value, size)
        count += 1
        if count > limits.ENTRIES:
            source.limit(count, "values")
        stack[-1].items.append(value)
    documents = [document for document in stack[0].items if document is not None]
    if len(documents) != 1:
        raise source.problems.fatal(None, f"it holds {len(documents)} YAML documents, not one")
    return documents[0]


def _close(node: _Open) -> Any:
    items = node.items
    if type(node.event) is yaml.MappingStartEvent:
        pairs = [
            (key if type(key) is str else "", value)
            for key, value in zip(items[::2], items[1::2], strict=True)
        ]
    elif node.event.tag == _STANDARD + "omap" and all(type(item) is Record for item in items):
        pairs = [pair for item in items for pair in item.pairs()]
    else:
        return items
    record = Record.of(pairs)
    if "<<" in record:
        merged = record.pop("<<")
        for other in merged if isinstance(merged, list) else [merged]:
            if isinstance(other, Record):
                record.update({key: value for key, value in other.items() if key not in record})
    record.line = node.event.start_mark.line + 1
    return record
