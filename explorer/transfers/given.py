"""Make a reaction's pairing obey the transfers that the user gives."""

from collections.abc import Mapping
from dataclasses import replace

from explorer.model.elements import NAMES
from explorer.model.errors import InputError
from explorer.model.network import Reaction
from explorer.model.numbers import Number
from explorer.model.reacton import AtomMap, Basis, Reacton, misfit
from explorer.model.wording import listing
from explorer.transfers.links import SOLVENT, Amounts, Link, Pair, Pairing, take
from explorer.transfers.pieces import skeleton
from explorer.transfers.survey import Survey


def stand_ins(basis: Basis, given: Mapping[str, AtomMap]) -> dict[str, Reacton]:
    """Return what traces each given element: the element or, without formulas, the reacton of its name."""
    symbols = {symbol for elements in given.values() for symbol in elements}
    named = {reacton.name.casefold(): reacton for reacton in basis.reactons if reacton.formula is None}
    found = {symbol: named[NAMES[symbol]] for symbol in symbols if NAMES.get(symbol) in named}
    return found | {element.id: element for element in basis.elements if element.id in symbols}


def check(basis: Basis, given: Mapping[str, AtomMap]) -> list[str]:
    """Raise InputError for transfers that do not add up, naming each reaction. Returns warnings.

    Reading checks them against the file's formulas. This also covers counts that were worked out later.
    """
    network, tracers = basis.network, stand_ins(basis, given)
    faults, unchecked = [], []
    for id, elements in given.items():
        if (reaction := network.reaction.get(id)) is None:
            faults.append(f"Transfers are given for {id!r}, which is not a reaction of {network.name}.")
            continue
        molecules = (*reaction.reactants, *reaction.products)
        for symbol, moved in elements.items():
            fault = None
            if any(a not in reaction.reactants or b not in reaction.products for a, b in moved):
                fault = f"it names a molecule that is not on that side of {reaction.equation}"
            elif symbol in tracers and not any(_is_made_up(basis, m, symbol) for m in molecules):
                counts = {molecule: tracers[symbol].counts.get(molecule, 0) for molecule in molecules}
                fault = misfit(reaction, moved, counts)
            elif any(network.molecule[molecule].formula is None for molecule in molecules):
                unchecked.append(id)
            if fault:
                faults.append(f"The {NAMES.get(symbol, symbol)} given for {id} does not add up: {fault}.")
    if faults:
        raise InputError("\n".join(faults[:20]))
    if unchecked:
        return [
            f"Without formulas, what is given for {listing(dict.fromkeys(unchecked))} cannot be checked. "
            "It says which molecules are paired, and the reactons say how much moves."
        ]
    return []


def _is_made_up(basis: Basis, molecule: str, symbol: str) -> bool:
    """Whether a molecule was added to balance this element, so that no table can account for it."""
    return basis.network.molecule[molecule].implicit and symbol in SOLVENT


def steer(reaction: Reaction, own: Pairing, given: AtomMap, survey: Survey) -> Pairing:
    """Return a pairing that moves the given elements as given, and the others along with the carbon.

    Our own links stay, unless the given carbon disputes what their molecules do. There, the rest of each
    skeleton goes where most of the carbon goes.
    """
    table: dict[Pair, Amounts] = {}
    for symbol, moved in sorted(given.items()):
        for pair, count in moved.items():
            table.setdefault(pair, {})[symbol] = count
    ours = {pair: link.atoms["C"] for pair, link in own.links.items() if link.atoms and "C" in link.atoms}
    theirs = given.get("C", ours)
    disputed = {pair for pair in {*ours, *theirs} if ours.get(pair) != theirs.get(pair)}
    sources, targets = {a for a, _ in disputed}, {b for _, b in disputed}
    links = {}
    for pair, link in own.links.items():
        if link.atoms is None:
            if pair not in table and not disputed:
                links[pair] = link
        elif pair not in disputed and (pair in ours or not (pair[0] in sources or pair[1] in targets)):
            kept = {symbol: count for symbol, count in link.atoms.items() if symbol not in given}
            links[pair] = replace(link, atoms=kept | table.get(pair, {}))
    new = sorted(table.keys() - links.keys(), key=lambda pair: (-_weight(table[pair]), sorted(pair), pair))
    for a, b in new:
        links[a, b] = Link(min(reaction.reactants[a], reaction.products[b]), table[a, b])
    if disputed:
        _carry_along(reaction, links, new, frozenset(given) | own.unknown, survey)
    return Pairing(links, own.unknown - given.keys(), frozenset(given))


def _weight(atoms: Mapping[str, Number]) -> Number:
    return sum(count for symbol, count in atoms.items() if symbol != "H")


def _carry_along(
    reaction: Reaction, links: dict[Pair, Link], new: list[Pair], skip: frozenset[str], survey: Survey
) -> None:
    """Put on the new links the skeleton atoms that the table does not mention, as far as they fit."""
    free: dict[str, tuple[dict[str, Number], dict[str, Number]]] = {}
    for end, side in enumerate((reaction.reactants, reaction.products)):
        for molecule, copies in side.items():
            for symbol, count in skeleton(survey.pieces[molecule]) if molecule in survey.pieces else ():
                placed = sum(
                    (link.atoms or {}).get(symbol, 0) for pair, link in links.items() if pair[end] == molecule
                )
                if symbol not in skip and copies * count > placed:
                    free.setdefault(symbol, ({}, {}))[end][molecule] = copies * count - placed
    for symbol, (left, right) in free.items():
        for pair in new:
            if pair[0] in left and pair[1] in right and (atoms := links[pair].atoms) is not None:
                atoms[symbol] = take(left, right, pair, min(left[pair[0]], right[pair[1]]))
