"""The elements, which are traced beside the basis."""

from collections.abc import Collection

from explorer.model.elements import NAMES
from explorer.model.formula import Formula
from explorer.model.numbers import Number
from explorer.model.reacton import Reacton
from explorer.model.wording import listing
from explorer.reactons.closing.closure import Closure

_USUAL = ("C", "N", "P", "S")
_FEW = 5


def trace_elements(closure: Closure, further: Collection[str]) -> tuple[tuple[Reacton, ...], list[str]]:
    """Return C, N, P and S (all elements where there are at most five) and `further` ones, and warnings.

    An element's counts cover the molecules with a formula, and those whose contents the closed reactions
    settle. Where few molecules have a formula, an element that those reactions contradict is left out.
    """
    counts: dict[str, dict[str, Number]] = {}
    for molecule in closure.network.molecules:
        for symbol, n in closure.traceable.get(molecule.id, {}).items():
            if symbol in NAMES:
                counts.setdefault(symbol, {})[molecule.id] = n
    reacting = set().union(*closure.nets.values())
    present = [symbol for symbol, held in counts.items() if not reacting.isdisjoint(held)]
    wanted = {*(present if len(present) <= _FEW else set(_USUAL).intersection(present)), *further}
    symbols = [symbol for symbol, _ in Formula.of(dict.fromkeys(wanted & counts.keys(), 1)).atoms]
    warnings = []
    if not closure.formulas and (contradicted := [symbol for symbol in symbols if symbol in closure.lost]):
        symbols = [symbol for symbol in symbols if symbol not in contradicted]
        warnings.append(
            f"Not traced: {listing(contradicted)}. Few molecules have a formula, and no counts for the rest "
            "balance the closed reactions."
        )
    if symbols and closure.loose:
        warnings.append(closure.loose_note)
    elements = tuple(
        Reacton(s, NAMES[s], "element", counts[s], Formula.of({s: 1}), None, closure.keeps(counts[s]))
        for s in symbols
    )
    return elements, warnings
