"""How often carbon is paired exactly as published atom maps pair it, and how long pairing takes.

    python -m benchmarks.transfers

A third of the reactions, chosen by a hash of their ids, was kept out of sight while the rules were tuned.
The sets overlap, so reactions are also counted once each: two are the same if they turn the same carbon
compounds, by formula less hydrogen, into the same ones, in either direction and any compartment.
"""

import csv
import gc
import hashlib
import time
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from functools import cache
from pathlib import Path

from benchmarks.measure import NETWORKS
from explorer.formats.read import read
from explorer.model.network import Network
from explorer.model.numbers import Number
from explorer.reactons.find import find_reactons
from explorer.transfers.pairing import find_transfers
from explorer.transfers.partial import partial_reactions

SETS = ("e_coli_core", "recon3d_curated", "yeast_curated")
TIMED = (
    "metabolic/iML1515.xml.gz",
    "metabolic/Recon3D.xml.gz",
    "metabolic/Human-GEM.mat.gz",
    "kinetic/bcr.net.gz",
    "astrochemistry/rate22_final.rates.gz",
)


def is_held_out(reaction: str) -> bool:
    """Whether a reaction is in the third that is not for tuning."""
    return hashlib.sha256(f"reactons:{reaction}".encode()).digest()[0] % 3 == 0


def _rows(path: Path) -> list[list[str]]:
    return list(csv.reader(path.read_text().splitlines()[1:], delimiter="\t"))


@cache
def score(folder: Path) -> dict[str, bool]:
    """Say whether each reaction is exact, for those with a choice whose map is not marked as suspect."""
    truth: dict[str, dict[tuple[str, str], float]] = defaultdict(dict)
    for reaction, source, target, carbons in _rows(folder / "carbon_transfers.tsv"):
        truth[reaction][source, target] = float(carbons)
    for reaction, *_ in _rows(folder / "suspect_truth.tsv"):
        truth.pop(reaction, None)
    ours: dict[str, dict[tuple[str, str], float]] = defaultdict(dict)
    for transfer in find_transfers(find_reactons(read(folder / "network.txt")))[0]:
        if transfer.reacton == "C":
            ours[transfer.reaction][transfer.source, transfer.target] = float(transfer.count)
    return {
        reaction: moved == ours[reaction]
        for reaction, moved in truth.items()
        if len({a for a, _ in moved}) > 1 and len({b for _, b in moved}) > 1
    }


def distinct(folders: Iterable[Path]) -> list[tuple[bool, bool]]:
    """Say for each distinct reaction of these sets whether all its twins are exact, and all held out."""
    twins: dict[Hashable, list[tuple[bool, bool]]] = defaultdict(list)
    for folder in folders:
        network = read(folder / "network.txt")
        for key, exact in score(folder).items():
            reaction = network.reaction[key]
            sides = (_carbon_compounds(side, network) for side in (reaction.reactants, reaction.products))
            twins[frozenset(sides)].append((exact, is_held_out(key)))
    return [(all(e for e, _ in same), all(held for _, held in same)) for same in twins.values()]


def _carbon_compounds(side: Mapping[str, Number], network: Network) -> Hashable:
    formulas = ((network.molecule[key].formula, n) for key, n in side.items())
    return tuple(
        sorted((tuple(a for a in f.atoms if a[0] != "H"), n) for f, n in formulas if f and f.count("C"))
    )


def _seconds(path: Path) -> tuple[int, int, float]:
    """Return a network's reactions and transfers, and the CPU time of its partial reactions and pairing."""
    basis = find_reactons(read(path))
    gc.disable()  # as decompose does
    start = time.process_time()
    transfers, _ = find_transfers(basis, None, partial_reactions(basis))
    seconds = time.process_time() - start
    gc.enable()
    return len(basis.network.reactions), len(transfers), seconds


def main() -> None:
    """Print the two tables."""
    print("| set | exact, all | exact, held out | wrong |\n|---|---|---|---|")
    for name in SETS:
        exact = score(NETWORKS.parent / "transfers" / name)
        held = [right for reaction, right in exact.items() if is_held_out(reaction)]
        wrong = ", ".join(reaction for reaction, right in exact.items() if not right)
        print(f"| {name} | {sum(exact.values())}/{len(exact)} | {sum(held)}/{len(held)} | {wrong} |")
    once = distinct(NETWORKS.parent / "transfers" / name for name in SETS)
    held = [exact for exact, unseen in once if unseen]
    print(f"| distinct | {sum(exact for exact, _ in once)}/{len(once)} | {sum(held)}/{len(held)} | |")
    print("\n| network | reactions | transfers | CPU seconds |\n|---|---|---|---|")
    for name in TIMED:
        reactions, transfers, seconds = _seconds(NETWORKS / name)
        print(f"| {Path(name).name} | {reactions:,} | {transfers:,} | {seconds:.2f} |")


if __name__ == "__main__":
    main()
