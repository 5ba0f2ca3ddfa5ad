"""Time every query of the library on iML1515, warm, and count the nodes of those that draw.

python -m benchmarks.queries
"""

import statistics
import time
from typing import Any

from benchmarks.database import IML1515, own_server
from benchmarks.measure import reactons, run
from explorer import connect
from explorer.graph import library
from explorer.graph.connection import Connection

NAMES = {
    "network": "iML1515",
    "other_network": "iML1515",
    "other_state": "anaerobic",
    "source": "glc__D_e",
    "other_source": "glc__D_e",
    "target": "co2_e",
    "molecule": "atp_c",
    "reaction": "BIOMASS_Ec_iML1515_core_75p37M",
    "reactions": ["PGI", "PFK"],
    "steps": [["g6p_c", "PGI", "f6p_c"]],
}
REACTONS = {"carbon": "glc__D_e", "phosphorus": "pi_e", "O": "o2_e"}
"""Each is asked for from its source. Phosphorus and oxygen pass through the largest hubs."""


def main() -> None:
    with own_server():
        run(reactons("load", IML1515, "--atoms"))
        run(reactons("load", IML1515, "--state", "anaerobic", "--bound", "EX_o2_e=0:1000", "--atoms"))
        traces = [("trace", reacton, "--from", source) for reacton, source in REACTONS.items()]
        for question in (("pathways", "--loss", "pyr_c"), ("cores",), *traces):
            run(reactons(*question, "--state", "default", "--save"))
        with connect() as database:
            db = database.connection
            for query in library.queries():
                values = {name: value and NAMES.get(name, value) for name, value in query.examples.items()}
                cases = [
                    {**values, "reacton": reacton, "source": source} for reacton, source in REACTONS.items()
                ]
                results = [_warm(db, query, case) for case in (cases if "reacton" in values else [values])]
                seconds, nodes = map(max, zip(*results, strict=True))
                drawn = f", {nodes} nodes" if query.draws else ""
                print(f"{query.name}: {seconds:.3f} s{drawn}", flush=True)


def _warm(db: Connection, query: library.Query, values: dict[str, Any]) -> tuple[float, int]:
    times = []
    for _ in range(5):
        start = time.perf_counter()
        rows = db.rows(query.body, values)
        times.append(time.perf_counter() - start)
    nodes = {node for row in rows for node in row["path"].nodes} if query.draws else ()
    return statistics.median(times[2:]), len(nodes)


if __name__ == "__main__":
    main()
