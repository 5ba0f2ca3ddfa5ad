"""Cantera's old CTI format, translated into the entries of its YAML.

A CTI file is Python. It is only parsed: it may hold calls, plain values, arithmetic and names for values.
"""

import ast
import math
import operator
import os
import re
import warnings
from collections.abc import Callable
from contextlib import suppress
from fnmatch import fnmatchcase
from typing import Any, NamedTuple

from explorer.formats.decoding import limits
from explorer.formats.decoding.json_documents import Record
from explorer.formats.decoding.numerals import number
from explorer.formats.decoding.problems import EntryError, quoted
from explorer.formats.decoding.source import Source

_CONSTANTS = {"OneAtm": 101325.0, "OneBar": 1e5, "eV": 9.64853364595687e7, "ElectronMass": 9.10938291e-31}
_ARITHMETIC: dict[type, Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
}
_PHASES = {"ideal_gas": "gas", "RedlichKwongMFTP": "gas", "IdealSolidSolution": "bulk", "lattice": "bulk"}
_PHASES |= {"ideal_interface": "surface", "edge": "edge", "metal": "", "stoichiometric_solid": ""}
_PHASES |= dict.fromkeys(
    ("stoichiometric_liquid", "incompressible_solid", "liquid_vapor", "semiconductor"), ""
)
_REACTIONS = {  # the type in YAML, and the arguments after the equation
    "reaction": ("elementary", "kf id order options"),
    "three_body_reaction": ("three-body", "kf efficiencies id options"),
    "falloff_reaction": ("falloff", "kf0 kf efficiencies falloff id options"),
    "chemically_activated_reaction": ("chemically-activated", "kLow kHigh efficiencies falloff id options"),
    "pdep_arrhenius": ("pressure-dependent-Arrhenius", ""),
    "chebyshev_reaction": ("Chebyshev", "Tmin Tmax Pmin Pmax coeffs"),
    "surface_reaction": ("", "kf id order"),
    "edge_reaction": ("", "kf id order"),
}
_RATES = {"kf0": "low-P", "kLow": "low-P", "kHigh": "high-P"}
_OPTIONS = {"negative_A": "negative-A", "negative_orders": "negative-orders", "duplicate": "duplicate"}
_OPTIONS |= {"nonreactant_orders": "nonreactant-orders"}
_TRANSPORT = {"geom": "geometry", "diam": "diameter", "well_depth": "well-depth", "dipole": "dipole"}
_TRANSPORT |= {"polar": "polarizability", "rot_relax": "rotational-relaxation"}
_UNITS = {"length": "length", "quantity": "quantity", "mass": "mass", "time": "time", "energy": "energy"}
_UNITS |= {"act_energy": "activation-energy", "pressure": "pressure"}
_WITHOUT_EFFECT = (
    "validate",
    "element",
    "dataset",
    "standard_pressure",
    "enable_motz_wise",
    "disable_motz_wise",
)


class _Call(NamedTuple):
    name: str
    line: int
    values: list[Any]
    keywords: dict[str, Any]

    def bound(self, names: str) -> dict[str, Any]:
        """Its arguments by name, given the `names` of the first in their order."""
        return dict(zip(names.split(), self.values, strict=False)) | self.keywords


def translate(source: Source) -> tuple[Record, bool]:
    """Return the CTI file `source` as a YAML document, and whether that has all the rates and thermo data.

    It has them for ideal gases with NASA polynomials.
    """
    calls = _calls(source)
    translator = _Translator(source)
    for call in sorted(calls, key=lambda call: call.name in _PHASES):  # a phase picks from the reactions
        with source.problems.at(call.line, call.name):
            try:
                translator.add(call)
            except (AttributeError, KeyError, TypeError) as error:
                cause = (
                    f"{error} is missing" if isinstance(error, KeyError) else "a value is of the wrong kind"
                )
                raise EntryError(cause) from None
    source.problems.check()
    return Record({key: value for key, value in translator.document.items() if value}), translator.complete


def _calls(source: Source) -> list[_Call]:
    try:
        with warnings.catch_warnings(action="ignore"):
            module = ast.parse("\n".join(source.lines))
    except SyntaxError as error:
        raise source.problems.fatal(
            error.lineno, f"{error.msg}, at {quoted((error.text or '').strip())}"
        ) from None
    except (RecursionError, MemoryError):
        raise source.problems.fatal(None, limits.TOO_DEEP) from None
    names: dict[str, Any] = dict(_CONSTANTS)
    calls = []
    for statement in module.body:
        with source.problems.at(statement.lineno):
            if not isinstance(statement, (ast.Expr, ast.Assign)):
                raise _code(statement, source)
            value = _value(statement.value, names, source, 0)
            for target in getattr(statement, "targets", ()):
                if not isinstance(target, ast.Name):
                    raise _code(statement, source)
                names[target.id] = value
            if isinstance(value, _Call) and isinstance(statement.value, ast.Call):
                is_entry = value.name in (*_PHASES, *_REACTIONS, "species", "units")
                calls += [value] if is_entry or isinstance(statement, ast.Expr) else []
    source.problems.check()
    return calls


def _value(node: ast.expr, names: dict[str, Any], source: Source, depth: int) -> Any:
    def inner(part: ast.expr) -> Any:
        return _value(part, names, source, depth + 1)

    if depth > limits.NESTING:
        raise EntryError(limits.TOO_DEEP)
    match node:
        case ast.Constant(value=str() | int() | float() | None):
            return node.value
        case ast.List() | ast.Tuple():
            return [inner(part) for part in node.elts]
        case ast.Dict() if all(isinstance(key, ast.Constant) for key in node.keys):
            return {inner(key): inner(part) for key, part in zip(node.keys, node.values, strict=True) if key}
        case ast.Name(id=name) if name in names:
            return names[name]
        case ast.Call(func=ast.Name(id=name)) if all(keyword.arg for keyword in node.keywords):
            keywords = {str(keyword.arg): inner(keyword.value) for keyword in node.keywords}
            return _Call(name, node.lineno, [inner(part) for part in node.args], keywords)
        case ast.UnaryOp(op=ast.USub() | ast.UAdd()):
            if isinstance(value := inner(node.operand), (int, float)):
                return -value if isinstance(node.op, ast.USub) else value
        case ast.BinOp() if type(node.op) in _ARITHMETIC:
            left, right = inner(node.left), inner(node.right)
            if isinstance(left, (int, float)) and isinstance(right, (int, float)):
                with suppress(ArithmeticError, ValueError):
                    return _ARITHMETIC[type(node.op)](float(left), float(right))
    raise _code(node, source)


def _code(node: ast.expr | ast.stmt, source: Source) -> EntryError:
    entry = quoted(source.lines[node.lineno - 1].strip())
    return EntryError(f"{entry} holds Python code, which is never run: convert the file with cti2yaml")


class _Translator:
    def __init__(self, source: Source) -> None:
        self._source = source
        self.document: dict[str, Any] = {"phases": [], "species": [], "reactions": []}
        self.document["units"] = {"length": "m", "quantity": "kmol", "activation-energy": "J/kmol"}
        self.complete = True

    def add(self, call: _Call) -> None:
        if call.name == "units":
            given = call.bound(" ".join(_UNITS))
            self.document["units"] |= {_UNITS[key]: _unit(given[key]) for key in _UNITS if given.get(key)}
        elif call.name == "species":
            self._append(
                "species", call, self._species(call.bound("name atoms note thermo transport charge"))
            )
        elif call.name in _REACTIONS:
            self._append("reactions", call, self._reaction(call))
        elif call.name in _PHASES:
            self._append("phases", call, self._phase(call))
        elif call.name not in _WITHOUT_EFFECT:
            raise EntryError("this is no entry of CTI, and code is never run: convert the file with cti2yaml")

    def _append(self, section: str, call: _Call, fields: dict[str, Any]) -> None:
        record = Record(fields)
        record.line = call.line
        self.document[section].append(record)

    def _species(self, given: dict[str, Any]) -> dict[str, Any]:
        atoms = _pairs(given.get("atoms", ""))
        if "charge" in given:
            atoms.setdefault("E", -given["charge"])
        entry = {"name": given["name"].strip(), "composition": Record(atoms)}
        thermo = given.get("thermo")
        regions: list[Any] = thermo if isinstance(thermo, list) else [thermo]
        if regions and all(isinstance(part, _Call) and part.name in ("NASA", "NASA9") for part in regions):
            parts = sorted((part.bound("Trange coeffs") for part in regions), key=lambda part: part["Trange"])
            entry["thermo"] = {
                "model": "NASA7" if regions[0].name == "NASA" else "NASA9",
                "temperature-ranges": parts[0]["Trange"][:1] + [t for p in parts for t in p["Trange"][1:]],
                "data": [part["coeffs"] for part in parts],
            }
        else:
            self.complete = False
        if isinstance(transport := given.get("transport"), _Call):
            fields = transport.bound(" ".join(_TRANSPORT))
            entry["transport"] = {"model": "gas"} | {
                _TRANSPORT[k]: fields[k] for k in _TRANSPORT if k in fields
            }
        return entry

    def _reaction(self, call: _Call) -> dict[str, Any]:
        kind, names = _REACTIONS[call.name]
        given = call.bound(f"equation {names}")
        entry: dict[str, Any] = {"equation": given["equation"].strip(), "id": given.get("id", "")}
        self.complete &= bool(kind)
        entry |= {"type": kind} if kind != "elementary" else {}
        for key in given.keys() & {"kf", *_RATES}:
            pressure = _RATES.get(key, "high-P" if kind == "falloff" else "")
            entry[f"{pressure}-rate-constant".lstrip("-")] = _arrhenius(given[key])
        if isinstance(falloff := given.get("falloff"), _Call) and falloff.name in ("Troe", "SRI"):
            entry[falloff.name] = falloff.bound("A T3 T1 T2" if falloff.name == "Troe" else "A B C D E")
        if call.name == "pdep_arrhenius":
            entry["rate-constants"] = [
                {"P": _quantity(p), **_arrhenius(k)} for p, *k in map(_row, call.values[1:])
            ]
        if call.name == "chebyshev_reaction":
            given = {"Tmin": 300, "Tmax": 2500, "Pmin": [0.001, "atm"], "Pmax": [100, "atm"]} | given
            entry["equation"] = re.sub(r" \(\+ ?M\)", "", entry["equation"])
            entry["temperature-range"] = [given["Tmin"], given["Tmax"]]
            entry["pressure-range"] = [_quantity(given["Pmin"]), _quantity(given["Pmax"])]
            entry["data"] = given["coeffs"]
        for key, field in (("efficiencies", "efficiencies"), ("order", "orders")):
            entry |= {field: _pairs(given[key])} if given.get(key) else {}
        return entry | {
            _OPTIONS[option]: True for option in _words(given.get("options")) if option in _OPTIONS
        }

    def _phase(self, call: _Call) -> dict[str, Any]:
        given = call.bound("name elements species note reactions")
        options = _words(given.get("options"))
        self.complete &= call.name == "ideal_gas"
        entry = {
            "name": given.get("name", ""),
            "thermo": "ideal-gas",
            "elements": _words(given.get("elements")),
        }
        entry["species"] = [
            Record(
                {f"{file}species": "all" if names.split() == ["all"] else names.replace(", ", " ").split()}
            )
            for file, names in map(self._origin, _listed(given["species"]))
        ]
        if "skip_undeclared_elements" in options:
            entry["skip-undeclared-elements"] = True
        rule = "declared-species" if "skip_undeclared_species" in options else "all"
        wanted = [self._origin(text) for text in _listed(given.get("reactions", "none")) if text != "none"]
        if wanted:
            entry["kinetics"] = _PHASES[call.name] or "bulk"
            entry["reactions"] = [Record({self._section(*pair): rule}) for pair in wanted]
            entry["skip-undeclared-third-bodies"] = True
        if model := {"mix": "mixture-averaged", "multi": "multicomponent"}.get(
            str(given.get("transport")).lower()
        ):
            entry["transport"] = model
        if given.get("phases"):
            entry["adjacent-phases"] = _words(given["phases"])
        return entry

    def _origin(self, text: str) -> tuple[str, str]:
        """Split `gri30: H2 O2` into the start of an address in another file, and the rest."""
        file, colon, rest = (part.strip() for part in text.partition(":"))
        if not colon or " " in file:
            return "", text.strip()
        is_beside = self._source.path and os.path.isfile(self._source.path.parent / f"{file}.cti")
        self.complete &= not is_beside
        return f"{file}.{'cti' if is_beside else 'yaml'}/", rest

    def _section(self, file: str, pattern: str) -> str:
        """Return the address of the reactions whose ids fit `all`, `gas-*` or `0001 to 0010`."""
        if pattern == "all":
            return f"{file}reactions"
        first, to, last = pattern.partition(" to ")
        ids = [(entry["id"] or f"{n:04d}", entry) for n, entry in enumerate(self.document["reactions"], 1)]
        chosen = [entry for id, entry in ids if (first <= id <= last if to else fnmatchcase(id, pattern))]
        if file or not chosen:
            raise EntryError(f"no reaction of this file has an id that fits {quoted(file + pattern)}")
        self.document[name := f"reactions-{len(self.document)}"] = chosen
        return name


def _listed(value: Any) -> list[str]:
    return value if isinstance(value, list) else [value] if value else []


def _words(value: Any) -> list[str]:
    return [word for text in _listed(value) for word in text.replace(",", " ").split()]


def _pairs(text: str | dict[str, Any]) -> dict[str, Any]:
    """Read `H:2 O:1`, or a dictionary of the same. A species' name may hold a comma."""
    if isinstance(text, dict):
        text = " ".join(f"{name}:{value}" for name, value in text.items())
    pairs = [word.rstrip(",").rpartition(":") for word in re.sub(r"(:[\d.eE+-]+),", r"\1 ", text).split()]
    if not all(name for name, _, _ in pairs):
        raise EntryError(f"{quoted(text)} should be pairs such as H:2")
    return {name: float(number(value)) for name, _, value in pairs}


def _row(value: Any) -> list[Any]:
    if not isinstance(value, list) or len(value) != 4:
        raise EntryError("each rate should be a pressure, A, b and E")
    return value


def _arrhenius(rate: Any) -> dict[str, Any]:
    values = rate.bound("A b E") if isinstance(rate, _Call) else dict(zip("AbE", rate, strict=False))
    return {field: _quantity(values.get(key, 0)) for key, field in zip("AbE", ("A", "b", "Ea"), strict=True)}


def _quantity(value: Any) -> Any:
    """Write `(2, 'cm3/mol/s')` as YAML does."""
    match value:
        case [int() | float() as size, str(unit)]:
            return f"{size} {_unit(unit)}"
    return value


def _unit(text: str) -> str:
    return re.sub(r"(?<=[A-Za-z])(?=\d)", "^", text.replace("-", "*"))
