"""Writes a network as reaction text that reads back the same."""

import re
from collections.abc import Collection, Mapping

from explorer.formats.decoding.numerals import looks_numeric
from explorer.formats.equations.glued import GLUED, is_plainly_molecule
from explorer.formats.equations.letters import LetterMaps
from explorer.formats.equations.parser import split_equation
from explorer.model.network import Network, Reaction
from explorer.model.numbers import Number

_PLAIN = re.compile(r"[^\W\d][\w.,()\[\]*'-]*\+*|\d+[^\W\d]\w*", re.ASCII)
_MISLEADING = re.compile(r"[.,]$|[-,(\[][kK]|^[kK][-_\d]")


def write_text(network: Network) -> str:
    """Write `network` as reaction text, with exact coefficients, letter maps and mass action.

    The format has no place for bounds, compartments, an objective or molecules that are in no reaction.

    >>> from explorer.formats.equations.text import parse_text
    >>> print(write_text(parse_text("A + 1/3 B = C")), end="")
    R1: A + 1/3 B <-> C
    """
    terms = [term for r in network.reactions for term in (*r.reactants.items(), *r.products.items())]
    used = {id for id, _ in terms}
    counted = any(n != 1 for _, n in terms)
    mapped = any(reaction.letters for reaction in network.reactions)
    tagged = re.compile(r"\(\w+\)$" if mapped else r"\(\w[\w,]+\)$")
    spelled = {
        id: _spell(id, force=_looks_glued(id, used, counted) or bool(tagged.search(id))) for id in used
    }
    lines = [_write_reaction(reaction, spelled) for reaction in network.reactions]
    if mapped and not any(_shows_map(reaction) for reaction in network.reactions):
        lines.append("@maps on")
    for molecule in network.molecules:
        if molecule.id not in used:
            continue
        id = spelled[molecule.id]
        if molecule.external:
            lines.append(f"@external {id}")
        if molecule.name != molecule.id:
            lines.append(f"@name {id} {_spell(molecule.name)}")
        if molecule.formula is not None or molecule.charge is not None:
            formula = "?" if molecule.formula is None else str(molecule.formula) or '""'
            lines.append(
                f"@formula {id} {formula} {'' if molecule.charge is None else molecule.charge}".strip()
            )
        if molecule.id in network.initial:
            lines.append(f"@initial {id} {network.initial[molecule.id]!r}")
    lines += [f"@reacton {_spell(name)} {_spell(id)}" for name, id in network.reacton_names.items()]
    return "\n".join(lines) + "\n"


def _looks_glued(id: str, used: Collection[str], counted: bool) -> bool:
    found = GLUED.fullmatch(id)
    if not found:
        return False
    return not counted or found[2] in used or found[2][0].isupper() or is_plainly_molecule(found[2])


def _shows_map(reaction: Reaction) -> bool:
    """Whether the reader would tell the reaction's letters from compartments."""
    left, right = (
        " + ".join(f"X ({term.letters})" for term in reaction.letters if term.coefficient * sign > 0)
        for sign in (-1, 1)
    )
    return LetterMaps([split_equation(f"{left} -> {right}")]).found


def _write_reaction(reaction: Reaction, spelled: Mapping[str, str]) -> str:
    left, right = (_write_side(reaction, sign, spelled) for sign in (-1, 1))
    arrow = "->" if not reaction.reversible else "<-" if reaction.limits[1] <= 0 else "<->"
    rate = ""
    for law, constants, _ in reaction.rates:
        if law == "mass action":
            forward, backward = (*constants, 0.0)[:2]
            rate = "; k=" + {"->": f"{forward!r}", "<-": f"{backward!r}"}.get(
                arrow, f"{forward!r},{backward!r}"
            )
    return " ".join(filter(None, (f"{_spell(reaction.id)}:", left, arrow, right, rate)))


def _write_side(reaction: Reaction, sign: int, spelled: Mapping[str, str]) -> str:
    terms: list[tuple[Number, str]] = []
    for id, total in (reaction.products if sign > 0 else reaction.reactants).items():
        own = [term for term in reaction.letters if term.molecule == id and term.coefficient * sign > 0]
        terms += [(sign * term.coefficient, f"{spelled[id]} ({term.letters})") for term in own]
        if (rest := total - sum(sign * term.coefficient for term in own)) > 0:
            terms.append((rest, spelled[id]))
    return " + ".join(term if n == 1 else f"{n} {term}" for n, term in terms)


def _spell(name: str, force: bool = False) -> str:
    balanced = name.count("(") + name.count("[") == name.count(")") + name.count("]")
    if _PLAIN.fullmatch(name) and balanced and not (force or looks_numeric(name) or _MISLEADING.search(name)):
        return name
    return '"' + " ".join(name.splitlines()).replace('"', '""') + '"'
