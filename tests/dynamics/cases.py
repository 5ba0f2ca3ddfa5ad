"""The small networks in files/, as decompositions and as arguments of a question."""

from functools import cache
from pathlib import Path

import explorer
from tests.support import shared

FILES = Path(__file__).with_name("files")


def case(name, **options):
    fluxes = FILES / f"{name}.csv"
    options = {"fluxes": fluxes if fluxes.exists() else None} | options
    return explorer.decompose(explorer.read(FILES / f"{name}.txt"), **options)


def on_file(name):
    fluxes = FILES / f"{name}.csv"
    return ["--file", FILES / f"{name}.txt", *(["--flux", fluxes] if fluxes.exists() else [])]


@cache
def flame():
    network = explorer.read(shared("networks/combustion/gri30.yaml"))
    return explorer.decompose(network, fluxes=shared("states/gri30_CH4_flame.csv"), only="N")
