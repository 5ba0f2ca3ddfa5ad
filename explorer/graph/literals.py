"""Values written as Cypher."""

import math
import re
from collections.abc import Mapping
from typing import Any

_ESCAPED = re.compile(r"""["\\&#;\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]""")


def literal(value: Any) -> str:
    r"""Write a value so that Neo4j reads it back as it is, whatever it holds.

    `&`, `#` and `;` are escaped too, since Browser cuts a query at them.

    >>> print(literal({"name": 'a "b" & c', "flows": [1, 2.5e-7, None, True]}))
    {name: "a \"b\" \u0026 c", flows: [1, 2.5e-07, null, true]}
    """
    if isinstance(value, str):
        return f'"{_ESCAPED.sub(_escape, value)}"'
    if value is None or isinstance(value, bool):
        return {None: "null", True: "true", False: "false"}[value]
    if isinstance(value, int):
        return str(value)
    if isinstance(value, float):
        if math.isfinite(value):
            return repr(value).replace("e+", "e")
        return "(0.0 / 0.0)" if math.isnan(value) else f"({math.copysign(1, value)} / 0.0)"
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_key(key)}: {literal(inner)}" for key, inner in value.items()) + "}"
    return "[" + ", ".join(map(literal, value)) + "]"


def _escape(found: re.Match[str]) -> str:
    return f"\\{found[0]}" if found[0] in '"\\' else f"\\u{ord(found[0]):04x}"


def _key(name: str) -> str:
    if re.fullmatch(r"[A-Za-z_]\w*", name, re.ASCII):
        return name
    # Neo4j reads \u escapes before anything else, so a backslash is itself written as one.
    return "`" + _ESCAPED.sub(lambda found: f"\\u{ord(found[0]):04x}", name.replace("`", "``")) + "`"
