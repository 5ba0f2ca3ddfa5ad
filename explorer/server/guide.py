"""Browser's guide and style, made from cypher/browser/ and the queries in cypher/.

Each file in slides/ is one slide, in which `<query name="trace">Label</query>` stands for that query with
its example values, so the guide cannot drift from the library. With `own`, it asks the network that was
loaded last, about what the reader has typed into the slide's `<field name="source">Label</field>`.
"""

import html
import json
import re

from explorer.graph import library
from explorer.server.settings import GUIDE

_FOLDER = library.FOLDER / "browser"
_QUERY = re.compile(r'<query name="([\w-]+)"( own)?>(.+)</query>')
_FIELD = re.compile(r'<field name="(\w+)">(.*?)</field>')
_TYPED = {"source": "glucose", "reacton": "carbon"}
_LAST_LOADED = (
    "COLLECT { MATCH (last:Network|State {reacton_explorer: true}) "
    "RETURN last.network ORDER BY last.loaded DESC }[0]"
)
_USUAL_STATE = (
    f"COLLECT {{ MATCH (usual:State {{reacton_explorer: true}}) WHERE usual.network = {_LAST_LOADED} "
    "RETURN usual.id ORDER BY usual.id <> 'default', usual.loaded DESC }[0]"
)


def style() -> str:
    """Return the colours, sizes and captions, in Browser's GraSS format."""
    return _read("style.grass")


def style_rules() -> dict[str, dict[str, str]]:
    """Return the style as selector to property to value.

    >>> style_rules()["node.Molecule"]["caption"]
    '{name}'
    """
    return {
        selector: {key: value.strip('"') for key, value in re.findall(r"([\w-]+): ([^;]+);", body)}
        for selector, body in re.findall(r"^(\S+) \{(.*)\}$", style(), re.MULTILINE)
    }


def login_commands(address: str) -> str:
    """Return what Browser runs after a login, for the guide at `address`. The last to finish lands on top.

    The style is written out, since one that is fetched may arrive after the guide. With `autoComplete`,
    Browser would add every other edge between the molecules of a trace.
    """
    rules = json.dumps(style_rules(), separators=(",", ":"))
    return f"config autoComplete: false; style {rules}; play {address}"


def guide(address: str | None = None) -> str:
    """Return the guide. Given the `address` that serves it, it can move itself to Browser's side panel."""
    texts = [path.read_text(encoding="utf-8") for path in sorted((_FOLDER / "slides").glob("*.html"))]
    slides = "".join(
        f'<slide><style>{_read("guide.css")}</style>\n<div class="reactons">\n'
        f"{_FIELD.sub(_field, _QUERY.sub(_runnable, text))}{_side_link(address, number)}</div></slide>\n"
        for number, text in enumerate(texts)
    )
    return (
        '<!doctype html>\n<meta charset="utf-8">\n<title>Reacton Explorer</title>\n'
        f'<article class="guide"><carousel>\n{slides}</carousel></article>\n'
    )


def importable_files() -> dict[str, str]:
    """Return, by name, the files that people import into a Browser of their own."""
    return {
        "README.txt": _read("README.txt"),
        "reactons-style.grass": style(),
        GUIDE: guide(),
        **{f"{query.name}.cypher": f"{query.pasteable()}\n" for query in library.queries()},
    }


def _runnable(found: re.Match[str]) -> str:
    """The label is the query's opening comment, and all that guide.css leaves in sight."""
    query = library.query(found[1])
    if found[2]:
        fixed = {
            name: value for name, value in query.examples.items() if name not in (*_TYPED, "network", "state")
        }
        cypher = _text(
            library.inline(query.body, fixed)
            .replace("$network", _LAST_LOADED)
            .replace("$state", _USUAL_STATE)
        )
        for name, example in _TYPED.items():
            cypher = cypher.replace(f"${name}", f'"<span value-key="{name}">{example}</span>"')
    else:
        cypher = _text(library.inline(query.body, query.examples))
    return f'<pre class="runnable"><span>// </span>{found[3]}<span>\n{cypher}</span></pre>'


def _field(found: re.Match[str]) -> str:
    """Browser copies what is typed here into each element of the slide that has this `value-key`."""
    return f'<label>{found[2]} <input value-for="{found[1]}" placeholder="{_TYPED[found[1]]}"></label>'


def _side_link(address: str | None, number: int) -> str:
    if address is None:
        return ""
    command = html.escape(f"guide {address}#slide-{number}")
    return f'<p class="on-top"><a exec-topic="{command}">Keep this guide beside the answers</a></p>'


def _text(text: str) -> str:
    """Browser deletes whatever looks like an event handler, such as ` one = 1`, so `=` is escaped too."""
    return html.escape(text, quote=False).replace("=", "&#61;")


def _read(name: str) -> str:
    return (_FOLDER / name).read_text(encoding="utf-8")
