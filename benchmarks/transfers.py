"""How often carbon is paired exactly as published atom maps pair it, and how long pairing takes.

    python -m benchmarks.transfers

A third of the reactions, chosen by a hash of their ids, was kept out of sight while the rules were tuned.
"""

import csv
import gc
import hashlib
import time
from collections import defaultdict
from pathlib import Path

from benchmarks.measure import NETWORKS
from explorer.formats.read import read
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
    print("\n| network | reactions | transfers | CPU seconds |\n|---|---|---|---|")
    for name in TIMED:
        reactions, transfers, seconds = _seconds(NETWORKS / name)
        print(f"| {Path(name).name} | {reactions:,} | {transfers:,} | {seconds:.2f} |")


if __name__ == "__main__":
    main()
