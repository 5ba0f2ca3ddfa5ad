"""What the table of compounds adds to loading iML1515, and to a trace by id and by synonym.

python -m benchmarks.compounds [RUNS]
"""

import subprocess
import sys

from benchmarks.database import IML1515, own_server
from benchmarks.measure import medians, reactons

# The command as it is, but with a table in which nothing is found.
_WITHOUT = """
from explorer.compounds import table
table._select = lambda query, values: iter(())
from explorer.cli.app import main
main()
"""
_ALONE = """
import gc, sys, time
import explorer
from explorer.compounds.identity import identified
from explorer.compounds.names import spellings
from explorer.model.lookup import own_spellings
gc.disable()
network = explorer.read(sys.argv[1])
start = time.process_time()
own_spellings(network.molecules)
middle = time.process_time()
identified(network.molecules), spellings(network.molecule)
print(f"compounds and aliases, in process: {time.process_time() - middle - (middle - start):.2f} s of CPU")
"""


def main(runs: int = 5) -> None:
    subprocess.run([sys.executable, "-c", _ALONE, str(IML1515)], check=True)
    without = [sys.executable, "-c", _WITHOUT]
    load = ["load", str(IML1515), "--name"]
    trace = ["trace", "carbon", "--network", "with", "--from"]
    with own_server():
        loads = {"load": reactons(*load, "with"), "load, no table": [*without, *load, "without"]}
        traces = {
            "trace by id": reactons(*trace, "glc__D_e"),
            "trace by id, no aliases": reactons(*trace[:3], "without", "--from", "glc__D_e"),
            "trace by synonym": reactons(*trace, "dextrose"),
        }
        for commands in (loads, traces):
            for label, usage in medians(commands, runs).items():
                print(f"{label}: {usage}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
