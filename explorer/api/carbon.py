"""The steps of the pipeline that resolve carbon by position, and writing the maps for people to correct."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from explorer.atoms.letters import LETTERS, carbon_transfers, from_letters, to_letters
from explorer.model import progress
from explorer.model.atoms import Atoms
from explorer.model.decomposition import Decomposed
from explorer.model.errors import InputError
from explorer.model.network import Lettered, Network
from explorer.model.numbers import Number
from explorer.model.reacton import AtomMap, Basis, PartialReaction, Transfer, misfit
from explorer.model.wording import counted, listing
from explorer.transfers.pairing import find_transfers

MAP_FORMATS = (".rsmi", ".txt")
"""The suffixes of mapped reaction SMILES, and of reaction text with letter maps."""


def paired(
    basis: Basis, given: Mapping[str, AtomMap], partials: Sequence[PartialReaction], everywhere: bool
) -> tuple[tuple[Transfer, ...], Atoms | None, list[str]]:
    """Return the transfers, the carbon maps and warnings.

    The maps are those that the network states or, if `everywhere`, those of all reactions. With neither there
    are none. Where a map disagrees with a transfer that was inferred or found by rule, it corrects it.
    `given` transfers and the basis's `partials` are as in `find_transfers`.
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
    guessed = {transfer.reaction for transfer in carbon if transfer.evidence in ("inferred", "rule")}
    sure = {
        key: carbon_transfers(one)
        for key, one in atoms.maps.items()
        if (key not in given or key in lettered)
        and (one.evidence == "given" or (key in guessed and one.evidence != "inferred"))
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


def write_maps(decomposition: Decomposed, path: Path) -> tuple[dict[str, dict[str, object]], list[str]]:
    """Write the carbon maps to `path`, in the format of its suffix.

    Returns the evidence of each map that was written, by reaction, and warnings.
    """
    from explorer.views.output import write_files

    atoms, network = decomposition.atoms or Atoms(), decomposition.network
    if path.suffix.lower() == ".rsmi":
        from explorer.atoms.drawings import to_drawing
        from explorer.atoms.resolve import with_structures

        network = with_structures(network)
        drawn = {
            key: to_drawing(network.reaction[key], one, network, atoms.structures)
            for key, one in atoms.maps.items()
        }
        written = [key for key in drawn if drawn[key]]
        text = "".join(f"{' '.join(key.split())}\t{drawn[key]}\n" for key in written)
        lack = "a structure for each molecule, and whole coefficients. A .txt file needs neither"
    else:
        from explorer.formats.equations.writing import write_text

        written = [key for key, one in atoms.maps.items() if all(all(term.marks) for term in one.terms)]
        lettered = {key: tuple(to_letters(atoms.maps[key])) for key in written}
        text = _remarks(atoms, written) + write_text(_as_read(network, lettered))
        lack = "a partner for each carbon"
    if not written:
        raise InputError(f"{network.name} has no carbon map to write: that needs {lack}.")
    write_files({path: text.encode()})
    left_out = [key for key in atoms.maps if key not in set(written)]
    warnings = [
        f"Left out {counted(len(left_out), 'map')} ({listing(left_out, 5)}): {path.name} needs {lack}."
    ]
    about: dict[str, dict[str, object]] = {
        key: {"evidence": atoms.maps[key].evidence, "tied": atoms.maps[key].tied} for key in written
    }
    return about, warnings if left_out else []


def _as_read(network: Network, lettered: Mapping[str, tuple[Lettered, ...]]) -> Network:
    """Return the network with these letters, less what the pipeline added to it."""
    added = {m.id for m in network.molecules if m.implicit}
    reactions = tuple(
        replace(
            r,
            reactants={m: n for m, n in r.reactants.items() if m not in added},
            products={m: n for m, n in r.products.items() if m not in added},
            letters=lettered.get(r.id, ()),
        )
        for r in network.reactions
    )
    molecules = tuple(
        replace(m, formula=None) if m.formula_origin == LETTERS else m for m in network.molecules
    )
    return replace(network, molecules=molecules, reactions=reactions)


def _remarks(atoms: Atoms, written: Sequence[str]) -> str:
    """Return comments that say which maps to look at first."""
    kinds = {
        "Several maps fit equally well": [key for key in written if atoms.maps[key].tied],
        "Inferred, for want of a structure": [
            key for key in written if atoms.maps[key].evidence == "inferred"
        ],
    }
    lines = [
        "Letters run from C1.",
        *(f"{what}: {' '.join(' '.join(keys).split())}" for what, keys in kinds.items() if keys),
    ]
    return "".join(f"# {line}\n" for line in lines)
