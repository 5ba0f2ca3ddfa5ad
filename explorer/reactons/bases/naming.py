"""From laws to reactons: their formulas, charges, kinds and names."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from explorer.algebra.coordinates import express
from explorer.algebra.kernel import kernel
from explorer.algebra.vectors import Law, transpose
from explorer.model.formula import Formula
from explorer.model.network import Molecule, Network
from explorer.model.numbers import Number
from explorer.model.reacton import Reacton
from explorer.model.wording import listing
from explorer.reactons.closing.balance import ELECTRON
from explorer.reactons.closing.closure import Closure


def conserved_atoms(closure: Closure) -> dict[str, dict[str, Number]]:
    """Return the counts of each kind of atom that the closed reactions conserve, and of electrons."""
    atoms: dict[str, dict[str, Number]] = {}
    for key in closure.changed:
        for symbol, n in closure.contents.get(key, {}).items():
            if symbol not in closure.lost:
                atoms.setdefault(symbol, {})[key] = n
    return dict(sorted(atoms.items()))


def make_reactons(
    closure: Closure,
    space: Sequence[Law],
    laws: Sequence[Law],
    signed: Sequence[Law],
    atoms: Mapping[str, Mapping[str, Number]],
) -> tuple[tuple[Reacton, ...], list[str]]:
    """Number and name the non-negative `laws`, and solve for their formulas. Return them, and warnings.

    With `signed` they are a basis of `space`, so each of `atoms` is one sum of them: the paper's matrix T.
    """
    contents: list[dict[str, Number]] = [{} for _ in space]
    for symbol, shares in zip(atoms, express(space, [*laws, *signed], atoms.values()), strict=True):
        for i, n in shares.items():
            contents[i][symbol] = n
    reactons = [
        _reacton(f"S{i + 1}", law, contents[i] if atoms else None, closure) for i, law in enumerate(laws)
    ]
    named, warnings = _named(reactons, closure.network)
    if negative := [r.id for r, held in zip(reactons, contents, strict=False) if _is_negative(held)]:
        warnings.append(
            f"No formula is given for {listing(negative)}: in this basis it would have a negative count "
            "of atoms."
        )
    if atoms and closure.loose:
        free = kernel(closure.closed.values(), sorted(closure.loose))
        shifting = sorted(set().union(*express(space, [*laws, *signed], free)))
        if assumed := [named[i].id for i in shifting if i < len(named) and named[i].formula is not None]:
            warnings.append(
                f"The formulas of {listing(assumed)} are one choice of several, since they depend on how "
                "atoms are shared among molecules with no formula."
            )
    return named, warnings


def _is_negative(held: Mapping[str, Number]) -> bool:
    return any(n < 0 for symbol, n in held.items() if symbol != ELECTRON)


def _reacton(key: str, law: Law, held: dict[str, Number] | None, closure: Closure) -> Reacton:
    counts = dict(sorted(law.items()))
    bare = Reacton(key, key, "group", counts, closed=closure.keeps(law))
    if held is None or _is_negative(held):
        return bare
    molecules = closure.network.molecule
    # Only a holder whose atoms are all known, and all conserved, bounds what the reacton is made of.
    lost = closure.lost.keys() - {ELECTRON}
    if not any(m not in closure.loose and lost.isdisjoint(closure.contents.get(m, ())) for m in law):
        return bare
    atoms = {symbol: n for symbol, n in held.items() if symbol != ELECTRON}
    charged = closure.charges and ELECTRON not in closure.lost
    charged = charged and any(molecules[m].charge is not None or m not in closure.loose for m in law)
    charge = closure.electrons.charge(held) if charged else None
    return replace(bare, kind="group" if held else "balance", formula=Formula.of(atoms), charge=charge)


def _named(reactons: Sequence[Reacton], network: Network) -> tuple[tuple[Reacton, ...], list[str]]:
    groups = [reacton for reacton in reactons if reacton.kind == "group"]
    alone: dict[str, list[Molecule]] = {}
    for key, row in transpose(reacton.counts for reacton in groups).items():
        if len(row) == 1:
            alone.setdefault(groups[next(iter(row))].id, []).append(network.molecule[key])
    owner = {molecule.id: key for key, molecules in alone.items() for molecule in molecules}
    given = {owner[molecule]: name for name, molecule in network.reacton_names.items() if molecule in owner}
    warnings = [
        f"No reacton is named {name}: {molecule} is not made of one reacton alone."
        for name, molecule in network.reacton_names.items()
        if molecule not in owner
    ]
    names = {r.id: given.get(r.id) or _name(r, alone.get(r.id, []), network) for r in reactons}
    taken = set()
    for reacton in sorted(reactons, key=lambda reacton: (reacton.id not in given, -len(reacton.counts))):
        if names[reacton.id] in taken:
            names[reacton.id] += f" (in {_smallest(reacton, network).id})"
        if names[reacton.id] in taken:
            names[reacton.id] += f" {reacton.id}"
        taken.add(names[reacton.id])
    return tuple(replace(reacton, name=names[reacton.id]) for reacton in reactons), warnings


def _name(reacton: Reacton, alone: Sequence[Molecule], network: Network) -> str:
    """The smallest molecule that is the reacton alone, else its formula, else a molecule that holds it."""
    if reacton.kind == "balance":
        return f"balance {reacton.id}"
    whole = min(alone, key=lambda m: (reacton.counts[m.id], m.implicit, len(m.name), m.name), default=None)
    if whole and reacton.counts[whole.id] == 1 and not whole.implicit:
        return whole.name
    if reacton.formula is not None:
        return str(reacton.formula) or "electrons"
    if whole:
        return f"1/{reacton.counts[whole.id]} {whole.name}"
    return f"part of {_smallest(reacton, network).name}"


def _smallest(reacton: Reacton, network: Network) -> Molecule:
    holders = (network.molecule[key] for key in reacton.counts)
    return min(holders, key=lambda m: (reacton.counts[m.id], m.implicit, len(m.id), m.id))
