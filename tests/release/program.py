"""A program written against release 1.0. It prints, as JSON, all that such a program can rely on.

The tests run it on the release and on today's package. With the argument `database` it uses the commands
that need Neo4j, and otherwise everything else.
"""

import dataclasses
import inspect
import io
import json
import sys
import tempfile
from collections.abc import Mapping
from contextlib import redirect_stdout
from pathlib import Path

import typer

import explorer
from explorer import examples
from explorer.cli.app import app

CLASSES = {}


def signature(function, skip=0):
    """Each parameter's default by name, and the names that may be given by position."""
    parameters = list(inspect.signature(function).parameters.values())[skip:]
    return {
        "by position": {str(i): p.name for i, p in enumerate(parameters) if p.kind < p.VAR_POSITIONAL},
        "defaults": {p.name: repr(p.default) for p in parameters if p.default is not p.empty},
        "required": sorted(p.name for p in parameters if p.default is p.empty and "VAR" not in p.kind.name),
    }


def surface(kind):
    members = {name: getattr(kind, name) for name in dir(kind) if not name.startswith("_")}
    found = {
        name: signature(m, skip=inspect.isfunction(m)) if inspect.isfunction(m) or inspect.ismethod(m) else {}
        for name, m in members.items()
    }
    if issubclass(kind, Exception):
        return {base.__name__: {} for base in kind.__mro__}
    return {**found, "()": signature(kind)}


def seen(value):
    """Return a value as JSON, and note the classes in it."""
    if dataclasses.is_dataclass(value) or hasattr(value, "_fields"):
        names = getattr(value, "_fields", None) or [field.name for field in dataclasses.fields(value)]
        if type(value).__name__ not in CLASSES:
            CLASSES[type(value).__name__] = {
                **surface(type(value)),
                "length": len(getattr(value, "_fields", ())),
            }
        return {name: seen(getattr(value, name)) for name in names if not name.startswith("_")}
    if isinstance(value, Mapping):
        return {str(key): seen(inner) for key, inner in value.items()}
    if isinstance(value, (list, tuple)):
        return list(map(seen, value))
    return value if isinstance(value, (str, int, float, type(None))) else str(value)


def options(command):
    found = {}
    for place, parameter in enumerate(command.params):
        if parameter.param_type_name == "argument":
            found[f"argument {place}"] = parameter.nargs
        else:
            kind = [parameter.is_flag, parameter.multiple]
            found |= dict.fromkeys(parameter.opts + parameter.secondary_opts, kind)
    for name in command.list_commands(None) if hasattr(command, "list_commands") else ():
        found[name] = options(command.get_command(None, name))
    return found


def reactons(*arguments):
    out = io.TextIOWrapper(io.BytesIO(), encoding="utf-8", write_through=True)
    with redirect_stdout(out):
        app(list(map(str, arguments)), standalone_mode=False)
    return json.loads(out.buffer.getvalue()) if "--json" in arguments else None


def without_database(folder):
    network = explorer.read(examples.ECOLI37)
    toy = explorer.decompose(explorer.example("toy"), basis="chemical", only=(), state="first")
    ecoli = explorer.decompose(network, fluxes=examples.ECOLI37_FLUX)
    cycle = toy.paths_of("CH2O")[-1]
    table = explorer.from_matrix([[-1, 0], [1, -1], [0, 1]], ["A", "B", "C"], ["R1", "R2"])
    values = {
        "toy": toy,
        "json": [toy.to_json(), ecoli.to_json()],
        "matrix": explorer.decompose(table, external=["A", "C"]).paths,
        "traces": [
            ecoli.trace("carbon", "glucose", "CO2"),
            ecoli.trace("carbon", "CO2", backward=True).fates,
            explorer.decompose(network, fluxes=False).trace("carbon", "glucose", to="CO2", routes=2).routes,
        ],
        "pairs": [toy.couplings(cycle), toy.links(cycle)],
        "matrices": [
            toy.matrix("CH2O", steady=True).reduced(),
            toy.reacton_matrix(),
            toy.unit_matrix("CH2O"),
        ],
        "check": explorer.check(network),
        "conservation": explorer.conservation(network),
        "commands": [
            reactons("decompose", examples.ECOLI37, "--maximize=R28", "--bound=R1=0:1", "--only=C", "--json"),
            reactons("check", examples.TOY, "--json"),
        ],
    }
    explorer.draw(toy, folder / "toy.svg")
    explorer.export(toy, folder / "toy.graphml")
    reactons("draw", examples.TOY, "-o", folder / "toy.html")
    reactons("export", examples.TOY, "-o", folder / "toy.cypher")
    public = {name: getattr(explorer, name) for name in explorer.__all__ if name != "__version__"}
    return {
        "values": seen(values),
        "classes": CLASSES,
        "names": {name: surface(it) if inspect.isclass(it) else signature(it) for name, it in public.items()},
        "options": options(typer.main.get_command(app)),
        "files": sorted(file.name for file in folder.iterdir()),
    }


def with_database():
    name = "--network=released"
    found = {
        "load": reactons(
            "load", examples.ECOLI37, "--flux", examples.ECOLI37_FLUX, "--name=released", "--json"
        ),
        "list": next(row for row in reactons("list", "--json") if row["network"] == "released"),
        "trace": reactons("trace", "carbon", "--from=glucose", "--to=CO2", name, "--json"),
        "query": reactons("query", "fates", "-p", "reacton=carbon", "-p", "source=glucose", name, "--json"),
        "library": {row["name"]: row for row in reactons("query", "--json")},
        "graph": {
            row["kind"]: dict.fromkeys(row["keys"]) for row in reactons("query", "--json", "--cypher", KINDS)
        },
    }
    reactons("drop", "released", "--yes")
    return found


KINDS = """
MATCH (n {network: 'released'})
CALL (n) {
  UNWIND labels(n) AS kind RETURN kind, keys(n) AS keys
  UNION MATCH (n)-[e]->(m) UNWIND labels(n) AS a UNWIND labels(m) AS b
  RETURN a + ' ' + type(e) + ' ' + b AS kind, keys(e) + 'any' AS keys
}
UNWIND keys AS key RETURN kind, collect(DISTINCT key) AS keys
"""

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        print(json.dumps(with_database() if "database" in sys.argv else without_database(Path(folder))))
