"""Linear constraints on fluxes as FluxML writes them, and the fluxes that follow from the free ones."""

import ast
import math
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from explorer.algebra.kernel import kernel
from explorer.algebra.vectors import combine, quotient
from explorer.formats.decoding import limits
from explorer.formats.decoding.numerals import number
from explorer.formats.decoding.problems import EntryError, quoted
from explorer.model.network import Constraint
from explorer.model.numbers import Number

Sum = Mapping[str, Number]
"""A weight for each flux, and a constant under the key `ONE`."""

ONE = ""

_RELATION = re.compile(r"(<=|>=|==?|<|>)")
_OPERAND = re.compile(r"(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|[^\W\d][\w.]*")


class Relation(NamedTuple):
    """Says that `terms` add up to 0 (`sense` is `=`), to no more (`<`) or to no less (`>`)."""

    text: str
    terms: Sum
    sense: str

    @property
    def constraint(self) -> Constraint:
        """The same, as a limit on a weighted sum."""
        limit = -float(self.terms.get(ONE, 0))
        terms = {id: n for id, n in self.terms.items() if id != ONE}
        low, high = -math.inf if self.sense == "<" else limit, math.inf if self.sense == ">" else limit
        return Constraint(self.text, terms, low, high)


def relation(text: str, ids: Collection[str]) -> Relation:
    """Read the `text` of a linear equation or inequality in the fluxes `ids`. Raises EntryError.

    >>> relation("v1/0.5 <= 3 - v2", ["v1", "v2"]).constraint[1:]
    ({'v1': Fraction(2, 1), 'v2': 1}, -inf, 3.0)
    """
    text = " ".join(text.split())
    parts = _RELATION.split(text.rpartition(":")[2])  # it may have a name
    if len(parts) != 3:
        raise EntryError(f"{quoted(text)} should have one of =, <= and >=")
    operands: list[Sum] = []

    def numbered(found: re.Match[str]) -> str:
        is_flux = not re.match(r"[\d.]", found[0])
        if is_flux and found[0] not in ids:
            raise EntryError(f"{quoted(found[0])} is not a reaction, in {quoted(text)}")
        operands.append({found[0]: 1} if is_flux else {ONE: number(found[0])})
        return f" {len(operands) - 1} "

    try:
        tree = ast.parse(_OPERAND.sub(numbered, f"({parts[0]}) - ({parts[2]})"), mode="eval")
        return Relation(text, _linear(tree.body, operands), parts[1][0])
    except (SyntaxError, ZeroDivisionError):
        raise EntryError(f"{quoted(text)} is not linear in the fluxes") from None
    except (RecursionError, MemoryError):
        raise EntryError(limits.TOO_DEEP) from None


def _linear(node: ast.expr, operands: Sequence[Sum]) -> Sum:
    match node:
        case ast.Constant(value=int(index)):
            return operands[index]
        case ast.UnaryOp(op=ast.USub() | ast.UAdd()):
            return combine([(-1 if isinstance(node.op, ast.USub) else 1, _linear(node.operand, operands))])
        case ast.BinOp(op=ast.Add() | ast.Sub() | ast.Mult() | ast.Div()):
            left, right = _linear(node.left, operands), _linear(node.right, operands)
            if isinstance(node.op, (ast.Add, ast.Sub)):
                return combine([(1, left), (1 if isinstance(node.op, ast.Add) else -1, right)])
            if isinstance(node.op, ast.Mult) and left.keys() <= {ONE}:
                left, right = right, left
            if right.keys() <= {ONE}:
                factor = Fraction(right.get(ONE, 0))
                return combine([(factor if isinstance(node.op, ast.Mult) else 1 / factor, left)])
    raise SyntaxError


def settle(equations: Iterable[Sum], given: Sum, ids: Sequence[str]) -> dict[str, Number] | None:
    """Return the fluxes of `ids` that the `equations` and the `given` values settle; None if there are none.

    A given value that those before it already settle is left out, since files round theirs.

    >>> settle([{"a": 1, "b": -1, "c": -1}], {"a": 3, "b": 1}, ["a", "b", "c", "d"])
    {'a': 3, 'b': 1, 'c': 2}
    """
    rows = list(equations)
    values = [{id: 1, ONE: -value} for id, value in given.items()]
    if (solved := _solve(rows + values, ids)) is not None:
        return solved
    solved = _solve(rows, ids)
    for id, row in zip(given, values, strict=True):
        if solved is not None and id not in solved:
            rows.append(row)
            solved = _solve(rows, ids)
    return solved


def _solve(rows: list[Sum], ids: Sequence[str]) -> dict[str, Number] | None:
    basis = kernel(rows, [*ids, ONE])
    one = next((vector for vector in basis if ONE in vector), None)
    if one is None:
        return None
    loose = {id for vector in basis for id in combine([(one[ONE], vector), (-vector.get(ONE, 0), one)])}
    return {id: quotient(one.get(id, 0), one[ONE]) for id in ids if id not in loose}
