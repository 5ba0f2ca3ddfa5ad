"""Timing whole processes, in turn, so that their ratios hold on a machine whose speed drifts."""

import os
import statistics
import subprocess
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

NETWORKS = Path(
    os.environ.get("REACTONS_NETWORKS", Path(__file__).resolve().parents[2] / "shared" / "networks")
)

_COBRAPY = """
import sys, cobra
cobra.flux_analysis.pfba(cobra.io.read_sbml_model(sys.argv[1]))
"""

# A child's peak memory starts at its parent's, so the parent has to be a small process.
_LAUNCHER = """
import resource, subprocess, sys, time
start = time.perf_counter()
code = subprocess.call(sys.argv[1:], stdout=subprocess.DEVNULL)
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
print(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss)
sys.exit(code)
"""


class Usage(NamedTuple):
    """What one process took: wall and processor seconds, and its peak resident memory."""

    seconds: float
    cpu: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s ({self.cpu:.2f} s of CPU), {self.megabytes:.0f} MB"


def reactons(*arguments: object) -> list[str]:
    """The command line of `reactons`."""
    return [sys.executable, "-m", "explorer", *map(str, arguments)]


def cobrapy(path: Path) -> list[str]:
    """The yardstick: a process in which cobrapy reads an SBML file and solves parsimonious FBA."""
    return [sys.executable, "-c", _COBRAPY, str(path)]


def run(command: Sequence[str], env: Mapping[str, str] | None = None) -> Usage:
    """Run a command to its end, with `env` added to the environment. A failure stops the benchmark."""
    launcher = [sys.executable, "-S", "-c", _LAUNCHER, *command]
    compiled = {"PYTHONDONTWRITEBYTECODE": ""}  # as an installed package is
    done = subprocess.run(
        launcher, env={**os.environ, **compiled, **(env or {})}, capture_output=True, text=True
    )
    if done.returncode:
        raise SystemExit(f"{' '.join(command)} failed:\n{done.stderr}")
    seconds, cpu, peak = map(float, done.stdout.split())
    return Usage(seconds, cpu, peak / (1 << (20 if sys.platform == "darwin" else 10)))


def medians(
    commands: Mapping[str, Sequence[str]], runs: int = 5, env: Mapping[str, str] | None = None
) -> dict[str, Usage]:
    """Run the commands in turn, `runs` times over, and return the medians of each."""
    rounds = [{label: run(command, env) for label, command in commands.items()} for _ in range(runs)]
    return {
        label: Usage(*map(statistics.median, zip(*(each[label] for each in rounds), strict=True)))
        for label in commands
    }
