"""Mechanisms of the atmosphere, which leave out O2, water and CO2 on purpose, and lump their products.

Opening what does not balance would cut the trace of every element there. So each reaction stays closed, and
implicit molecules make up what it lacks. An element's inferred counts are used only if nearly all its
reactions bear them out: nitrogen's usually do, and carbon's do not.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Set
from dataclasses import replace

from explorer.algebra.vectors import quotient
from explorer.model.formula import Formula
from explorer.model.network import Molecule, Network, with_terms
from explorer.model.numbers import Number
from explorer.model.wording import counted, listing
from explorer.reactons.closing.balance import ELECTRON, Contents
from explorer.reactons.closing.implicit import unused_id
from explorer.reactons.closing.unknown_contents import Net

Gains = Mapping[str, Mapping[str, Number]]
"""The atoms that each reaction's products have beyond its reactants'."""

_DOUBT = 0.2  # the share of its reactions in which an element that is not left out on purpose may fail
_CARRIERS = {"C": "CO2", "H": "H2O", "O": "O2"}


def lumping_note(leaking: Set[str]) -> str:
    """Say why no reacton is in the `leaking` molecules, and what to do about it."""
    return (
        f"No reacton is in {counted(len(leaking), 'molecule')} ({listing(sorted(leaking), 5)}), since the "
        "mechanism lumps or leaves out products. To trace every element, give formulas with --molecules."
    )


def beyond_carriers(atoms: Mapping[str, Number]) -> dict[str, Number]:
    """Return the `atoms` of a lumped species that can be inferred: all but those left out on purpose."""
    return {symbol: n for symbol, n in atoms.items() if symbol not in _CARRIERS}


def to_make_up(gains: Gains, nets: Mapping[str, Net], contents: Contents, unknown: Set[str]) -> Gains:
    """Return the `gains` of the reactions in `nets` that are certain, or rest on counts that can be trusted.

    `contents` has the atoms of the molecules, which for the `unknown` ones were inferred.
    """
    inferred = {key for key, net in nets.items() if not unknown.isdisjoint(net)}
    tried = Counter(s for key in inferred for s in set().union(*(contents.get(m, ()) for m in nets[key])))
    failed = Counter(symbol for key in inferred for symbol in gains.get(key, ()))
    doubted = {s for s, n in failed.items() if n > 2 and (s in _CARRIERS or n > _DOUBT * tried[s])}
    kept = {
        key: {s: n for s, n in gained.items() if s != ELECTRON and not (key in inferred and s in doubted)}
        for key, gained in gains.items()
        if key in nets
    }
    return {key: gained for key, gained in kept.items() if gained}


def with_unlisted(network: Network, gains: Gains) -> tuple[Network, list[str]]:
    """Return `network` with the implicit molecules that make up its `gains`, and warnings that name them."""
    added: dict[str, Molecule] = {}
    users: dict[str, list[str]] = {}
    reactions = dict(network.reaction)
    for key, gained in gains.items():
        taken = {}
        for label, n in _carriers(gained):
            if label not in added:
                id, name = unused_id(f"{label}_implicit", network), f"{label} (implicit)"
                added[label] = Molecule(id, name, Formula.parse(label), external=True, implicit=True)
            taken[added[label].id] = n
            users.setdefault(label, []).append(key)
        reactions[key] = with_terms(reactions[key], {m: -n for m, n in taken.items()})
    usual = [label for label in _CARRIERS.values() if label in added]
    lacking = list(dict.fromkeys(key for label in usual for key in users[label]))
    warnings = [
        f"{label} does not balance in {counted(len(keys), 'reaction')}: {listing(keys, 5)}. What is lost or "
        f"gained there goes through {added[label].id}."
        for label, keys in sorted(users.items())
        if label not in usual
    ]
    if usual:
        warnings.append(
            f"Added implicit {', '.join(usual)} to {counted(len(lacking), 'reaction')} that leave out "
            f"O, H or C: {listing(lacking, 5)}. `reactons check` lists them all."
        )
    molecules = (*network.molecules, *added.values())
    return replace(network, molecules=molecules, reactions=tuple(reactions.values())), warnings


def _carriers(gained: Mapping[str, Number]) -> Iterator[tuple[str, Number]]:
    """Write atoms as CO2, H2O and O2, and any other element as itself.

    >>> dict(_carriers({"C": -1}))  # CO + OH -> HO2
    {'CO2': -1, 'O2': 1}
    """
    rest = dict(gained)
    for symbol in (*sorted(rest.keys() - _CARRIERS.keys()), *_CARRIERS):
        if rest.get(symbol):
            formula = Formula.parse(label := _CARRIERS.get(symbol, symbol))
            n = quotient(rest[symbol], formula.count(symbol))
            rest |= {atom: rest.get(atom, 0) - n * count for atom, count in formula.atoms}
            yield label, n
