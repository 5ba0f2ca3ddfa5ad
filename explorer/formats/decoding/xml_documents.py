"""Parses XML without entities, a DTD or the network."""

import re
from contextlib import suppress
from functools import cached_property, lru_cache, partial
from typing import NamedTuple
from xml.parsers import expat

from lxml import etree

from explorer.formats.decoding import limits
from explorer.formats.decoding.problems import LateLine, Place, quoted
from explorer.formats.decoding.source import Source

Element = etree._Element

_DECLARATION = re.compile(rb"\s+<\?xml[^>]*>")
_LAST_LINE = 65535  # libxml2 keeps an element's line in 16 bits
_CHUNK = 1 << 16


class _Outline(NamedTuple):
    line: int
    name: str
    children: list["_Outline"]


class _Parser(etree.XMLPullParser):
    """Keeps the `data` that it reads, in which to find the lines that libxml2 cannot count."""

    data = b""
    is_long = False

    @cached_property
    def outline(self) -> _Outline:
        """The document, whose one child is the root."""
        reader = expat.ParserCreate("utf-8")
        stack = [_Outline(1, "", [])]

        def start(tag: str, _: object) -> None:
            stack.append(_Outline(reader.CurrentLineNumber, tag.rpartition(":")[2], []))
            stack[-2].children.append(stack[-1])

        reader.StartElementHandler = start
        reader.EndElementHandler = lambda _: stack.pop()
        with suppress(expat.ExpatError):
            reader.Parse(self.data, True)
        return stack[0]


@lru_cache(maxsize=1024)
def _bare(name: object) -> str:
    return name.rpartition("}")[2].rpartition(":")[2] if isinstance(name, str) else ""


def local_name(element: Element) -> str:
    """An element's tag, without its namespace or prefix."""
    return _bare(element.tag)


def attributes(element: Element) -> dict[str, str]:
    """An element's attributes, by their names without a namespace or prefix."""
    return {_bare(key): str(value).strip() for key, value in element.items()}


def line_of(element: Element) -> Place:
    """The line on which `element` starts."""
    parser = element.getroottree().parser
    if isinstance(parser, _Parser) and parser.is_long:  # libxml2 would give a neighbour's line
        return LateLine(partial(_late_line, element, parser))
    line: int | None = element.sourceline  # type: ignore[assignment]
    return line


def _late_line(element: Element, parser: _Parser) -> int:
    """Follow names and ranks down from the root, since a reader may have removed other kinds of element."""
    node = parser.outline
    for step in (*reversed(list(element.iterancestors())), element):
        name = local_name(step)
        rank = sum(local_name(other) == name for other in step.itersiblings(preceding=True))
        node = next(iter([child for child in node.children if child.name == name][rank:]), node)
    return node.line


def load_xml(source: Source, skip: str) -> Element:
    """Return the root, with every element called `skip` emptied as it is read. Raises FormatError.

    A namespace that is not declared, which is common in older models, is no error.
    """
    data = source.utf8
    source.limit(data.count(b"<"), "tags")
    if b"<!DOCTYPE" in data and (start := data.find(b"<!ENTITY")) >= 0:
        line = data.count(b"\n", 0, start) + 1
        raise source.problems.fatal(line, "it declares XML entities, which are never expanded")
    if late := _DECLARATION.match(data):
        data = b"\n" * late[0].count(b"\n") + data[late.end() :]
    if b"\n" not in data:
        data = data.replace(b"\r", b"\n")
    parser = _Parser(
        tag=f"{{*}}{skip}",
        encoding="utf-8",
        recover=True,
        resolve_entities=False,
        no_network=True,
        load_dtd=False,
        remove_blank_text=True,
        remove_comments=True,
        remove_pis=True,
        collect_ids=False,
    )
    parser.data, parser.is_long = data, data.count(b"\n") + 1 >= _LAST_LINE
    root: Element | None = None
    with suppress(etree.XMLSyntaxError):  # the log has the cause
        for start in range(0, len(data), _CHUNK):
            parser.feed(data[start : start + _CHUNK])
            for _, element in parser.read_events():
                element.clear()  # type: ignore[union-attr]
        root = parser.close()
    for error in parser.feed_error_log:
        if error.level_name == "FATAL":
            raise source.problems.fatal(error.line, _explain(error.message.strip(), error.line, data))
    if root is None:
        raise source.problems.fatal(None, "this is not XML")
    closing = rb"</(?:[\w.-]+:)?" + re.escape(local_name(root).encode()) + rb"\s*>"
    if len(root) and not re.search(closing, data[-_CHUNK:]) and not re.search(closing, data):
        # After many namespace errors, some versions of libxml2 log no more, not even this one.
        raise source.problems.fatal(data.rstrip().count(b"\n") + 1, _cut_short(data))
    if root.xpath("boolean(" + "/*" * (limits.NESTING + 1) + ")"):
        raise source.problems.fatal(None, _explain("depth", 0, data))
    return root


def _cut_short(data: bytes) -> str:
    return f"the XML is cut short, after {quoted(data.rstrip()[-40:].decode(errors='replace').strip())}"


def _explain(message: str, line: int, data: bytes) -> str:
    if "depth" in message:
        return limits.TOO_DEEP
    if line > data.rstrip().count(b"\n") and not re.search(rb"</(?:\w+:)?sbml>", data[-2000:]):
        return _cut_short(data)
    return f"this is not well-formed XML ({message})"
