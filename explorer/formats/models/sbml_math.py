"""Works out SBML's computed coefficients and bounds, exactly where it can. Rate laws never come here."""

import math
import operator
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from functools import cached_property
from itertools import pairwise

from explorer.formats.decoding import limits
from explorer.formats.decoding.numerals import from_float, number
from explorer.formats.decoding.problems import EntryError
from explorer.formats.decoding.xml_documents import Element, attributes, local_name
from explorer.model.numbers import Number, exact

_STEPS = 200_000
_BITS = 8 * limits.DIGITS
_VALUES = ("value", "size", "volume", "stoichiometry")
_CONSTANTS: dict[str, Number] = {
    "true": 1,
    "false": 0,
    "pi": from_float(math.pi),
    "exponentiale": from_float(math.e),
}
_COMPARISONS = {"eq": operator.eq, "neq": operator.ne, "lt": operator.lt, "leq": operator.le}
_COMPARISONS |= {"gt": operator.gt, "geq": operator.ge}
_EXACT: dict[str, Callable[..., Number]] = {
    "plus": lambda *terms: sum(terms),
    "times": lambda *factors: math.prod(factors),
    "minus": lambda a, b=None: -a if b is None else a - b,
    "divide": lambda a, b: Fraction(a) / b,
    "abs": abs,
    "floor": math.floor,
    "ceiling": math.ceil,
    "min": lambda *values: min(values),
    "max": lambda *values: max(values),
    "and": lambda *values: int(all(values)),
    "or": lambda *values: int(any(values)),
    "xor": lambda *values: sum(map(bool, values)) % 2,
    "not": lambda value: int(not value),
}
_ROUNDED: dict[str, Callable[..., float]] = {
    "exp": math.exp,
    "ln": math.log,
    "log": lambda *values: math.log10(values[-1]) / math.log10(values[0] if values[1:] else 10),
    "root": lambda *values: math.pow(values[-1], 1 / values[0] if values[1:] else 0.5),
    "power": math.pow,
    "sin": math.sin,
    "cos": math.cos,
    "tan": math.tan,
}


class VariesError(EntryError):
    """The value changes in time."""


def members(model: Element, list_name: str) -> Iterator[Element]:
    """The entries of one of an element's lists, such as listOfSpecies."""
    for child in model.iterchildren(f"{{*}}{list_name}"):
        for entry in child:
            if local_name(entry) not in ("notes", "annotation", ""):
                yield entry


class Values:
    """The values of a model's symbols."""

    def __init__(self, model: Element) -> None:
        self._model = model
        self._steps = 0
        self._known: dict[tuple[str, bool], Number] = {}
        self._initial = self._by(("listOfInitialAssignments",), "symbol")
        self._rules = self._by(("listOfRules",), "variable")
        self._functions = self._by(("listOfFunctionDefinitions",), "id")
        self._symbols = self._by(("listOfCompartments", "listOfParameters"), "id")
        self._changed = {
            attributes(assignment).get("variable", "")
            for event in members(model, "listOfEvents")
            for assignment in members(event, "listOfEventAssignments")
        }
        self._algebraic = {
            (name.text or "").strip()
            for rule in members(model, "listOfRules")
            if local_name(rule) == "algebraicRule"
            for name in rule.iter("{*}ci")
        }

    def _by(self, lists: tuple[str, ...], key: str) -> dict[str, Element]:
        entries = (entry for name in lists for entry in members(self._model, name))
        return {attributes(entry).get(key, ""): entry for entry in entries}

    @cached_property
    def _others(self) -> dict[str, Element]:
        """Species and species references, which few coefficients depend on."""
        entries = self._model.iter("{*}species", "{*}speciesReference")
        return {attributes(entry).get("id", ""): entry for entry in entries}

    @property
    def has_rules(self) -> bool:
        """Whether the model has any rule."""
        return bool(self._rules)

    def is_computed(self, symbol: str) -> bool:
        """Whether an assignment, a rule or an event overrides the value that is written."""
        return any(symbol in known for known in (self._initial, self._rules, self._changed, self._algebraic))

    def written(self, symbol: str) -> str | None:
        """The text of a parameter's value, unless it is computed."""
        if symbol not in self._symbols or self.is_computed(symbol):
            return None
        return attributes(self._symbols[symbol]).get("value")

    def of(self, symbol: str, at_start: bool = False, depth: int = 0) -> Number:
        """Return a symbol's value at all times, or else `at_start`. Raises VariesError or EntryError."""
        if (symbol, at_start) not in self._known:
            self._known[symbol, at_start] = self._find(symbol, at_start, depth + 1)
        return self._known[symbol, at_start]

    def _find(self, symbol: str, at_start: bool, depth: int) -> Number:
        rule = self._rules.get(symbol)
        if rule is not None and local_name(rule) == "assignmentRule":
            return self.evaluate(rule, at_start, depth=depth)
        entry = self._symbols[symbol] if symbol in self._symbols else self._others.get(symbol)
        if entry is None:
            raise EntryError(f"it depends on {symbol!r}, which is not a parameter of the model")
        fields = attributes(entry)
        is_species = local_name(entry) == "species"
        constant = fields.get("constant", "false" if is_species else "true") in ("true", "1")
        reacts = is_species and not constant and fields.get("boundaryCondition") not in ("true", "1")
        driven = rule is not None or symbol in self._changed or (symbol in self._algebraic and not constant)
        if (reacts or driven) and not at_start:
            raise VariesError(f"it follows {symbol}")
        if symbol in self._initial:
            return self.evaluate(self._initial[symbol], True, depth=depth)
        if is_species:
            return self._amount(symbol, fields, at_start, depth)
        written = next((fields[key] for key in _VALUES if key in fields), None)
        if written is None and local_name(entry) != "speciesReference":
            raise EntryError(f"it depends on {symbol}, which has no value")
        return number(written or "1")

    def _amount(self, symbol: str, fields: Mapping[str, str], at_start: bool, depth: int) -> Number:
        """A species in a formula is its concentration, unless it has only substance units."""
        as_amount = fields.get("hasOnlySubstanceUnits") in ("true", "1")
        wanted, other = ("initialAmount", "initialConcentration")[:: 1 if as_amount else -1]
        if wanted in fields:
            return number(fields[wanted])
        if other not in fields:
            raise EntryError(f"it depends on {symbol}, which has no value")
        size = self.of(fields.get("compartment", ""), at_start, depth)
        return _apply("times" if as_amount else "divide", [number(fields[other]), size])

    def evaluate(
        self, node: Element, at_start: bool = False, scope: Mapping[str, Number] | None = None, depth: int = 0
    ) -> Number:
        """Return the value of MathML, or of an element that holds some."""
        self._steps += 1
        if depth > limits.NESTING or self._steps > _STEPS:
            raise EntryError(f"its definition is circular, or past the limit of {limits.NESTING} levels")
        tag, text = local_name(node), (node.text or "").strip()
        children = [
            child for child in node if local_name(child) not in ("notes", "annotation", "annotation-xml")
        ]

        def value(child: Element, scope: Mapping[str, Number] | None = scope) -> Number:
            return self.evaluate(child, at_start, scope, depth + 1)

        if tag == "cn":
            second = (children[0].tail or "").strip() if children else ""
            return number(
                f"{text}{'/' if node.get('type') == 'rational' else 'e'}{second}" if second else text
            )
        if tag == "ci":
            return scope[text] if scope and text in scope else self.of(text, at_start, depth)
        if tag == "csymbol" and node.get("definitionURL", "").endswith("time"):
            if at_start:
                return 0
            raise VariesError("it follows the time")
        if tag in _CONSTANTS:
            return _CONSTANTS[tag]
        if tag == "piecewise":
            for piece in children:
                if len(piece) == 1 or (len(piece) == 2 and value(piece[1])):
                    return value(piece[0])
        elif tag == "apply" and children:
            arguments = [value(child) for child in children[1:]]
            if local_name(children[0]) != "ci":
                return _apply(local_name(children[0]), arguments)
            function = self._functions.get((children[0].text or "").strip())
            body = None if function is None else function.find(".//{*}lambda")
            if body is not None and len(body) == len(arguments) + 1:
                names = ["".join(map(str, variable.itertext())).strip() for variable in list(body)[:-1]]
                return value(body[-1], dict(zip(names, arguments, strict=True)))
        elif len(children) == 1:
            return value(children[0])
        raise EntryError(f"its <{tag}> cannot be worked out")


def _apply(name: str, arguments: list[Number]) -> Number:
    if sum(_bits(argument) for argument in arguments) > 100 * _BITS:
        raise EntryError("it is past the limit on the size of a number")
    try:
        if name in _COMPARISONS:
            return int(all(_COMPARISONS[name](a, b) for a, b in pairwise(arguments)))
        if name in _EXACT:
            result = exact(_EXACT[name](*arguments))
        elif name == "power" and isinstance(arguments[1], int) and abs(arguments[1]) <= _BITS:
            result = exact(Fraction(arguments[0]) ** arguments[1])
        elif name in _ROUNDED:
            result = from_float(_ROUNDED[name](*arguments))
        else:
            raise EntryError(f"its <{name}> cannot be worked out")
    except EntryError:
        raise
    except (ArithmeticError, ValueError, TypeError, IndexError):
        raise EntryError(f"its <{name}> has no finite value") from None
    if _bits(result) > _BITS:
        raise EntryError("it is past the limit on the size of a number")
    return result


def _bits(value: Number) -> int:
    return max(value.numerator.bit_length(), value.denominator.bit_length())
