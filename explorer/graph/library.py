"""The queries in cypher/, one question a file.

A file opens with a comment: the question, any further explanation, its `Topic:`, and a line for each
parameter.

    // $limit = 25        how many rows

The value, in JSON, is an example that works on the demo's networks. Unless the parameter names something
in a network, it is also the default. A query whose last line begins `RETURN path` is drawn by Browser.
"""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from explorer.graph.literals import literal
from explorer.model.errors import NotFoundError
from explorer.model.wording import near

_PACKAGE = Path(__file__).resolve().parents[1]
FOLDER = _PACKAGE / "cypher" if (_PACKAGE / "cypher").is_dir() else _PACKAGE.parent / "cypher"

NAMING = {"network", "state", "reacton", "molecule", "source", "target", "reaction", "path", "text"}
NAMING |= {f"other_{name}" for name in NAMING}
"""The parameters that name something, and so are always text."""

_TOPIC = "// Topic:"
_PARAMETER = re.compile(r'// \$(\w+) = ("[^"]*"|\S+) +(.+)')
_TOKEN = re.compile(r"""//[^\n]*|/\*.*?\*/|'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|`[^`]*`|\$(\w+)""", re.DOTALL)


@dataclass(frozen=True)
class Parameter:
    """A query's parameter. Where it is not `required`, the example is its default."""

    name: str
    example: Any
    meaning: str

    @property
    def required(self) -> bool:
        """Whether it names something, and so has no default of its own."""
        return self.name in NAMING and self.example is not None


@dataclass(frozen=True)
class Query:
    """A question and the Cypher that answers it. `text` is the whole file, and `body` the Cypher alone."""

    name: str
    question: str
    explanation: str
    parameters: tuple[Parameter, ...]
    text: str
    body: str
    topic: str

    @property
    def draws(self) -> bool:
        """Whether it returns paths, which Browser shows as a graph."""
        return bool(re.search(r"\nRETURN path(,.*)?$", self.body))

    @property
    def needs(self) -> list[str]:
        """The parameters that `reactons query` must be given. It finds the others by itself."""
        found = ["network", "state"]
        if "other_network" in self.examples:
            found += ["other_state", "other_reacton", "other_source"]
        return [p.name for p in self.parameters if p.required and p.name not in found]

    @property
    def needs_state(self) -> bool:
        """Whether it has nothing to say of a network without a state."""
        return any(p.name == "state" and not p.meaning.endswith("if it has one") for p in self.parameters)

    @property
    def examples(self) -> dict[str, Any]:
        """Values with which it runs on the demo's networks."""
        return {parameter.name: parameter.example for parameter in self.parameters}

    def pasteable(self, values: Mapping[str, Any] | None = None) -> str:
        """Return one statement with the values written in, and the examples for any that are left out."""
        return f"// {self.question}\n{inline(self.body, {**self.examples, **(values or {})})}"


def inline(cypher: str, values: Mapping[str, Any]) -> str:
    """Write values in place of their parameters.

    >>> inline("RETURN $a, '$a', $b", {"a": "it's"})
    'RETURN "it\\'s", \\'$a\\', $b'
    """
    return _TOKEN.sub(lambda found: literal(values[found[1]]) if found[1] in values else found[0], cypher)


def parameters_in(cypher: str) -> list[str]:
    """Return the names of the parameters that some Cypher uses."""
    return list(dict.fromkeys(filter(None, _TOKEN.findall(cypher))))


def queries() -> tuple[Query, ...]:
    """Return the whole library, by name."""
    return tuple(map(_read, _names()))


def query(name: str) -> Query:
    """Return one query. Its name may be given in any case, with `_` for `-`, or as its file's name."""
    spelled = name.casefold().removesuffix(".cypher").replace("_", "-")
    if spelled not in _names():
        raise NotFoundError(
            f"No query is named {name}.{near(spelled, _names())} `reactons query` lists them."
        )
    return _read(spelled)


@cache
def _names() -> list[str]:
    return sorted(path.stem for path in FOLDER.glob("*.cypher") if path.stem != "schema")


@cache
def _read(name: str) -> Query:
    text = (FOLDER / f"{name}.cypher").read_text(encoding="utf-8")
    lines = text.splitlines()
    start = next(index for index, line in enumerate(lines) if not line.startswith("//"))
    declared = [index for index in range(start) if _PARAMETER.fullmatch(lines[index])]
    start = declared[-1] + 1 if declared else start  # a comment after the parameters is about the Cypher
    prose, parameters, topic = [], [], ""
    for line in lines[:start]:
        if found := _PARAMETER.fullmatch(line):
            parameters.append(Parameter(found[1], json.loads(found[2]), found[3]))
        elif line.startswith(_TOPIC):
            topic = line.removeprefix(_TOPIC).strip()
        elif words := line[2:].strip():
            prose.append(words)
    return Query(
        name, prose[0], " ".join(prose[1:]), tuple(parameters), text, "\n".join(lines[start:]).strip(), topic
    )
