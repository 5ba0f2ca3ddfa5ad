"""The part of `decompose` that looks for ties, in processor time."""

import time
from typing import Any
from unittest.mock import patch

import explorer
from benchmarks.measure import NETWORKS
from explorer.states.ties import find_ties


def main() -> None:
    spent = []

    def timed(*arguments: Any) -> Any:
        start = time.process_time()
        found = find_ties(*arguments)
        spent.append(time.process_time() - start)
        return found

    for name in ("iML1515", "Recon3D"):
        network = explorer.read(NETWORKS / "metabolic" / f"{name}.xml.gz")
        start = time.process_time()
        with patch("explorer.states.ties.find_ties", timed):
            state = explorer.decompose(network).state
        rest = time.process_time() - start - spent[-1]
        ties = len(state.ties) if state else 0
        print(f"{name}: {ties} ties in {spent[-1]:.2f} s, which adds {spent[-1] / rest:.1%} to {rest:.1f} s")


if __name__ == "__main__":
    main()
