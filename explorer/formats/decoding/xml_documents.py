"""Parses XML without entities, a DTD or the network."""

import io
import re

from lxml import etree

from explorer.formats.decoding import limits
from explorer.formats.decoding.problems import quoted
from explorer.formats.decoding.source import Source

Element = etree._Element

_DECLARATION = re.compile(rb"\s+<\?xml[^>]*>")


def local_name(element: Element) -> str:
    """An element's tag, without its namespace or prefix."""
    tag = element.tag
    return tag.rpartition("}")[2].rpartition(":")[2] if isinstance(tag, str) else ""


def attributes(element: Element) -> dict[str, str]:
    """An element's attributes, by their names without a namespace or prefix."""
    return {
        str(key).rpartition("}")[2].rpartition(":")[2]: str(value).strip() for key, value in element.items()
    }


def line_of(element: Element) -> int | None:
    """The line on which an element starts."""
    line: int | None = element.sourceline  # type: ignore[assignment]
    return line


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
    events = etree.iterparse(
        io.BytesIO(data),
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
    try:
        for _, element in events:
            element.clear()
    except etree.XMLSyntaxError:
        pass  # the log has the cause
    for error in events.error_log:
        if error.level_name == "FATAL":
            raise source.problems.fatal(error.line, _explain(error.message.strip(), error.line, data))
    root: Element | None = events.root
    if root is None:
        raise source.problems.fatal(None, "this is not XML")
    if root.xpath("boolean(" + "/*" * (limits.NESTING + 1) + ")"):
        raise source.problems.fatal(None, _explain("depth", 0, data))
    return root


def _explain(message: str, line: int, data: bytes) -> str:
    if "depth" in message:
        return limits.TOO_DEEP
    if line > data.rstrip().count(b"\n") and not re.search(rb"</(?:\w+:)?sbml>", data[-2000:]):
        return f"the XML is cut short, after {quoted(data.rstrip()[-40:].decode(errors='replace').strip())}"
    return f"this is not well-formed XML ({message})"
