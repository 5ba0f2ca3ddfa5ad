"""Rules that say which genes a reaction needs, such as `(a and b) or c`. They are parsed, and never run."""

import re
from collections.abc import Collection

_TOKEN = re.compile(r"[()]|&&?|\|\|?|[^\s()&|]+")
_OPERATORS = {"&": "and", "&&": "and", "|": "or", "||": "or"}
_OPERATORS |= {spell(word): word for word in ("and", "or") for spell in (str, str.upper, str.title)}
_SIGNS = frozenset({*_OPERATORS, "(", ")"})


def genes_of(rule: str) -> list[str]:
    """Return the genes that `rule` names, once each and in its order, even if it cannot be read.

    >>> genes_of("(b1 and b2) or (b1 & b3)")
    ['b1', 'b2', 'b3']
    """
    return [token for token in dict.fromkeys(_TOKEN.findall(rule)) if token not in _SIGNS]


def holds(rule: str, lost: Collection[str] = ()) -> bool:
    """Whether `rule` is met without the genes in `lost`. `and` binds more tightly than `or`.

    Raises ValueError, with the cause, if the rule cannot be read.

    >>> holds("a and b or c", {"a"}), holds("a and (b or c)", {"a"})
    (True, False)
    """
    outer: list[tuple[bool, bool]] = []
    earlier, present, wants_gene = False, True, True  # the finished alternatives, and the one being read
    for token in _TOKEN.findall(rule):
        if wants_gene == (token == ")" or token in _OPERATORS):
            raise ValueError(f"{'a gene' if wants_gene else 'an operator'} is missing before {token[:30]!r}")
        if token not in _SIGNS:
            present, wants_gene = present and token not in lost, False
        elif token == "(":
            outer.append((earlier, present))
            earlier, present = False, True
        elif token == ")":
            if not outer:
                raise ValueError("a bracket is never opened")
            inner = earlier or present
            earlier, present = outer.pop()
            present = present and inner
        else:
            wants_gene = True
            if _OPERATORS[token] == "or":
                earlier, present = earlier or present, True
    if outer or wants_gene:
        raise ValueError("a bracket is never closed" if outer else "it ends without a gene")
    return earlier or present


def is_readable(rule: str) -> bool:
    """Whether `rule` is made of genes, `and`, `or` and matching brackets."""
    try:
        return holds(rule)
    except ValueError:
        return False
