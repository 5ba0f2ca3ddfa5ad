"""Kill 100 replacements of E. coli core at seeded moments: the loader, and one time in ten the server.

Half the loads go in batches, as a very large one would. After each kill, every node and edge must be
that of the old network or of the new one, and the next load must work and leave no scratch behind.

    python -m benchmarks.kills [KILLS]
"""

import sys
from collections import Counter

import explorer
from benchmarks.database import METABOLIC, own_server
from tests.graph.kills import survive
from tests.graph.stored import graph_of


def main(kills: int = 100) -> None:
    core = explorer.read(METABOLIC / "e_coli_core.xml.gz")
    graphs = [graph_of(explorer.decompose(core, only=only), "core") for only in (["C", "N"], ["C", "P"])]
    victims = ["server" if number % 10 == 9 else "loader" for number in range(kills)]
    with own_server() as server:
        outcomes = Counter(survive(server, graphs, victims, seed=1))
    for (victim, batched, cut, left), count in sorted(outcomes.items()):
        way, moment = "in batches" if batched else "at once", "under way" if cut else "just finished"
        print(f"{victim} killed, load {way} and {moment}: the {left} network {count} times")
    print(f"{outcomes.total()} kills, and none left a part")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
