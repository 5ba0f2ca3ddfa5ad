"""The steps of the pipeline that resolve carbon by position."""

from collections.abc import Mapping, Sequence

from explorer.atoms.letters import carbon_transfers, from_letters
from explorer.model import progress
from explorer.model.atoms import Atoms
from explorer.model.network import Network
from explorer.model.numbers import Number
from explorer.model.reacton import AtomMap, Basis, PartialReaction, Transfer, misfit
from explorer.model.wording import listing
from explorer.transfers.pairing import find_transfers


def paired(
    basis: Basis, given: Mapping[str, AtomMap], partials: Sequence[PartialReaction], everywhere: bool
) -> tuple[tuple[Transfer, ...], Atoms | None, list[str]]:
    """Return the transfers, the carbon maps and warnings.

    The maps are those that the network states or, if `everywhere`, those of all reactions. With neither there
    are none. Where a map disagrees with an inferred transfer, the transfer is corrected. `given` transfers
    and the basis's `partials` are as in `find_transfers`.
    """
    network = basis.network
    counts = next((element.counts for element in basis.elements if element.id == "C"), {})
    lettered = {r.id: carbon_transfers(from_letters(r.letters)) for r in network.reactions if r.letters}
    given = _fitting(lettered, network, counts) | dict(given)
    transfers, notes = find_transfers(basis, given, partials)
    warnings = list(notes)
    if not everywhere and not any(r.letters or r.drawn for r in network.reactions):
        return transfers, None, warnings
    from explorer.atoms.resolve import resolved

    progress.report("Mapping the carbons")
    carbon = [transfer for transfer in transfers if transfer.reacton == "C"]
    atoms = resolved(network, counts, carbon, network.reaction if everywhere else ())
    ours: dict[str, dict[tuple[str, str], Number]] = {}
    for transfer in carbon:
        ours.setdefault(transfer.reaction, {})[transfer.source, transfer.target] = transfer.count
    guessed = {transfer.reaction for transfer in carbon if transfer.evidence == "inferred"}
    sure = {
        key: carbon_transfers(one)
        for key, one in atoms.maps.items()
        if key not in given and (one.evidence == "given" or (key in guessed and one.evidence != "inferred"))
    }
    if others := {k: v for k, v in _fitting(sure, network, counts).items() if v["C"] != ours.get(k)}:
        corrected = {key for key in others if atoms.maps[key].evidence != "given"}
        transfers = tuple(
            t._replace(evidence="structure") if t.reaction in corrected and t.evidence == "given" else t
            for t in find_transfers(basis, {**given, **others}, partials)[0]
        )
    if everywhere:
        warnings += _shortfalls(atoms, ours, counts)
    return transfers, atoms, warnings


def _fitting(
    maps: Mapping[str, AtomMap], network: Network, counts: Mapping[str, Number]
) -> dict[str, AtomMap]:
    """Keep the maps that place all of their reaction's carbon. Letters may leave out a cofactor."""
    fitting = {}
    for key, moved in maps.items():
        reaction = network.reaction[key]
        held = {m: counts.get(m, 0) for m in (*reaction.reactants, *reaction.products)}
        sides = all(a in reaction.reactants and b in reaction.products for a, b in moved["C"])
        if moved["C"] and sides and not misfit(reaction, moved["C"], held):
            fitting[key] = moved
    return fitting


def _shortfalls(atoms: Atoms, moving: Mapping[str, object], counts: Mapping[str, Number]) -> list[str]:
    if not counts:
        return ["--atoms found no carbon to map. Give structures with --molecules FILE, or letter maps."]
    kinds = {
        "have no carbon map, for want of structures (--molecules FILE gives them)": [
            key for key in moving if key not in atoms.maps
        ],
        "have several carbon maps that fit equally well": [k for k, one in atoms.maps.items() if one.tied],
        "spent the budget of the search for a map": [k for k, one in atoms.maps.items() if one.stopped],
    }
    return [f"Reactions that {what}: {listing(keys, 5)}." for what, keys in kinds.items() if keys]
