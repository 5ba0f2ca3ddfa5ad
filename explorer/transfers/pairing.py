"""Which reactant gives each reacton to which product."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from explorer.algebra.vectors import quotient
from explorer.model.network import Network
from explorer.model.numbers import Number, exact
from explorer.model.reacton import AtomMap, Basis, PartialReaction, Reacton, Transfer
from explorer.transfers.follow import Cargo, Follower, new_transfer
from explorer.transfers.given import check, stand_ins, steer
from explorer.transfers.links import SOLVENT
from explorer.transfers.pairer import Pairer
from explorer.transfers.partial import partial_reactions
from explorer.transfers.survey import Survey


def find_transfers(
    basis: Basis,
    given: Mapping[str, AtomMap] | None = None,
    partials: Sequence[PartialReaction] | None = None,
) -> tuple[tuple[Transfer, ...], tuple[str, ...]]:
    """Pair each reaction's reactants with its products, and return the transfers and the warnings.

    Each reaction is paired once, and all its reactons and elements follow that pairing. In a closed reaction
    a reacton's transfers add up to its partial reaction. In an open one, what they leave crosses the
    boundary. The transfers come by reacton, then by reaction. `given` atom maps win, and raise InputError
    where they do not add up. `partials` saves computing the basis's partial reactions again.
    """
    if basis.chemistry is not None:
        plain = replace(basis, network=basis.chemistry, chemistry=None)
        moves, notes = find_transfers(
            plain, given, None if basis.scales or "rounded" in basis.kinds else partials
        )
        return _as_written(moves, basis, basis.chemistry), notes
    survey = Survey(basis)
    pairer = Pairer(survey)
    cargoes = {reacton.id: _cargo(reacton, basis) for reacton in basis.reactons + basis.elements}
    found: dict[str, list[Transfer]] = {reacton: [] for reacton in cargoes}
    given = given or {}
    warnings = check(basis, given)
    for symbol, reacton in stand_ins(basis, given).items():
        cargoes[reacton.id] = Cargo.of(((symbol, 1),), reacton)
    by_reaction = _by_reaction(partial_reactions(basis) if partials is None else partials, cargoes)
    for reaction in basis.network.reactions:
        closed = reaction.id not in basis.opened
        follower = None
        if reaction.id in given:
            pairing = steer(reaction, pairer.pair(reaction), given[reaction.id], survey)
            follower = Follower(reaction, pairing, survey)
        loads: list[tuple[list[Transfer], Cargo]] = []
        for partial in by_reaction.get(reaction.id, ()):
            cargo = cargoes[partial.reacton]
            transfers = _forced(partial) if closed and not (follower and follower.is_given(cargo)) else None
            if transfers is None:
                if follower is None:
                    follower = Follower(reaction, pairer.pair(reaction), survey)
                while loads:
                    follower.occupy(*loads.pop())
                transfers = follower.follow(partial, cargo)
            if cargo.shares and len(cargo.atoms) > 1:
                loads.append((transfers, cargo))
            found[partial.reacton] += transfers
    return tuple(transfer for transfers in found.values() for transfer in transfers), tuple(warnings)


def _as_written(transfers: Iterable[Transfer], basis: Basis, chemistry: Network) -> tuple[Transfer, ...]:
    """Take the chemistry's transfers to a community's units, and cut them down to rounded coefficients."""
    ratios: dict[str, list[dict[str, Number]]] = {}
    for plain, written in zip(chemistry.reactions, basis.network.reactions, strict=True):
        sides = ((plain.reactants, written.reactants), (plain.products, written.products))
        if any(theirs[key] != n for ours, theirs in sides for key, n in ours.items()):
            ratios[plain.id] = [
                {key: quotient(theirs[key], n) for key, n in ours.items()} for ours, theirs in sides
            ]
    return tuple(
        t._replace(count=exact(t.count * min(ratio[0][t.source], ratio[1][t.target])))
        if (ratio := ratios.get(t.reaction))
        else t
        for t in transfers
    )


def _cargo(reacton: Reacton, basis: Basis) -> Cargo:
    if reacton.kind == "element":
        return Cargo.of(((reacton.id, 1),), reacton)
    atoms = reacton.formula.atoms if reacton.formula and basis.kind == "chemical" else ()
    return Cargo.of(atoms, reacton)


def _by_reaction(
    partials: Sequence[PartialReaction], cargoes: Mapping[str, Cargo]
) -> dict[str, list[PartialReaction]]:
    """Group the partial reactions that have two sides by reaction, the heaviest reacton first."""
    by_reacton: dict[str, list[PartialReaction]] = {reacton: [] for reacton in cargoes}
    for partial in partials:
        if partial.reactants and partial.products:
            by_reacton[partial.reacton].append(partial)
    weights = {
        reacton: (sum(n for symbol, n in cargo.plain if symbol not in SOLVENT), cargo.atoms)
        for reacton, cargo in cargoes.items()
    }
    by_reaction: dict[str, list[PartialReaction]] = {}
    for reacton in sorted(cargoes, key=weights.__getitem__, reverse=True):
        for partial in by_reacton[reacton]:
            by_reaction.setdefault(partial.reaction, []).append(partial)
    return by_reaction


def _forced(partial: PartialReaction) -> list[Transfer] | None:
    """Return the only transfers that there can be, where a side has one molecule and the two are equal."""
    reacton, reaction, order, reactants, products = partial
    if len(reactants) == 1:
        ((source, held),) = reactants.items()
        if held == order == sum(products.values()):
            return [new_transfer((reacton, reaction, source, b, n, "forced")) for b, n in products.items()]
    elif len(products) == 1:
        ((target, held),) = products.items()
        if held == order == sum(reactants.values()):
            return [new_transfer((reacton, reaction, a, target, n, "forced")) for a, n in reactants.items()]
    return None
