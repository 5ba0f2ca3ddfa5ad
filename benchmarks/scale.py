"""Load the two human models with the default settings, and time a trace among 20 genome-scale networks.

python -m benchmarks.scale [human] [twenty]
"""

import shutil
import sys
import tempfile
from pathlib import Path

import psutil

from benchmarks.database import IML1515, METABOLIC, TRACE, own_server
from benchmarks.measure import medians, reactons, run
from explorer import connect
from explorer.server.local import LocalServer

NETWORKS = 20


def human() -> None:
    with own_server() as server:
        for file in ("Recon3D.xml.gz", "Human-GEM.mat.gz"):
            print(f"load {file}: {run(reactons('load', METABOLIC / file))}; {_holds(server)}", flush=True)


def twenty() -> None:
    with own_server() as server, tempfile.TemporaryDirectory() as folder:
        run(reactons("load", IML1515))
        medians({"warming": TRACE}, 5)
        alone = medians({"trace": TRACE}, 9)["trace"]
        copies = [shutil.copy(IML1515, Path(folder, f"copy{i}.xml.gz")) for i in range(1, NETWORKS)]
        print(f"load {len(copies)} copies of iML1515 in one command: {run(reactons('load', *copies))}")
        medians({"warming": TRACE}, 5)
        among = medians({"trace": TRACE}, 9)["trace"]
        print(_holds(server))
        ratio = among.seconds / alone.seconds
        print(f"trace, alone: {alone}; among {NETWORKS}: {among}; {ratio:.2f} x")


def _holds(server: LocalServer) -> str:
    with connect() as db:
        (size,) = db.cypher("RETURN COUNT { () } AS nodes, COUNT { ()-->() } AS edges")
    disk = sum(file.stat().st_size for file in server.home.glob("**/databases/neo4j/**/*") if file.is_file())
    memory = psutil.Process(server.start().pid).memory_info().rss
    return (
        f"the store holds {size['nodes']:,} nodes and {size['edges']:,} edges in {disk >> 20:,} MB, "
        f"and the server takes {memory >> 20:,} MB"
    )


if __name__ == "__main__":
    for part in sys.argv[1:] or ("human", "twenty"):
        {"human": human, "twenty": twenty}[part]()
