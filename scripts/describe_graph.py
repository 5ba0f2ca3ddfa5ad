"""Write cypher/schema.cypher and the tables in docs/graph.md from the registry of stored kinds."""

import re
from pathlib import Path

from explorer.graph import registry
from explorer.graph.columns import Kind

ROOT = Path(__file__).resolve().parents[1]
_OPENING = """\
// The constraints and indexes, which a load creates. scripts/describe_graph.py writes this file.
// A constraint binds only the nodes that have all of its properties, so other people's nodes stay free.
// Writers take turns by making, and at once deleting, a node that `reactons_lock` keeps unique.
"""
_SCOPES = {"structure": "the network", "state": "a state", "saved": "a saved answer"}


def _row(kind: Kind) -> str:
    name = "({})-[{}]->({})".format(*kind.pattern.split()) if kind.is_edge else kind.pattern
    names = [f"{name}:{label}" for label in kind.sublabels] or [name]
    cells = (
        ", ".join(f"`{name}`" for name in names),
        _SCOPES[kind.scope] + (", on request" if kind.optional else ""),
        ", ".join(f"`{name}`" for name in kind.properties.split()),
        kind.about,
    )
    return f"| {' | '.join(cells)} |\n"


def described() -> dict[Path, str]:
    """Return each file with the text that it should have."""
    page = ROOT / "docs" / "graph.md"
    text = page.read_text(encoding="utf-8")
    for title, is_edge in (("Label", False), ("Edge", True)):
        rows = "".join(_row(kind) for kind in registry.kinds().values() if kind.is_edge == is_edge)
        old = re.search(rf"^\| {title} \|.*\n(\|.*\n)*", text, re.MULTILINE)
        assert old, f"{page} has no table of {title}s"
        text = text.replace(
            old[0], f"| {title} | Belongs to | Properties | Meaning |\n|---|---|---|---|\n{rows}"
        )
    schema = _OPENING + "".join(f"{statement};\n" for statement in registry.schema_statements())
    return {page: text, ROOT / "cypher" / "schema.cypher": schema}


if __name__ == "__main__":
    for path, content in described().items():
        path.write_text(content, encoding="utf-8")
