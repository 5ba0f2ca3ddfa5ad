"""How often automatic carbon maps are exact, and what `label` costs on a genome-scale model.

    python -m benchmarks.atoms [maps | speed]

A third of the reactions is held out, by a hash of their SMILES, so that twins fall on the same side. Its
wrong maps are counted and not named. Scoring needs RDKit.
"""

import hashlib
import runpy
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

import explorer
from benchmarks.measure import NETWORKS, cobrapy, medians, reactons
from explorer.api.carbon import write_maps

ANSWERS = NETWORKS.parent / "atoms"


class Scored(NamedTuple):
    """A reaction's id, and whether its map is exact, it changes a C-C bond, and it is held out."""

    reaction: str
    exact: bool
    changes_bond: bool
    held_out: bool


def score(folder: Path) -> list[Scored]:
    """Map the reactions of a set as `export --atoms` does, and judge them with the set's own scorer."""
    scorer = runpy.run_path(str(folder / "score.py"))
    read = scorer["read"]
    network = explorer.read(folder / "reactions.rsmi")
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "maps.rsmi")
        write_maps(explorer.decompose(network, atoms=True, fluxes=False), path)
        ours = read(path)
    plain, suspect = read(folder / "reactions.rsmi"), read(folder / "suspect.tsv")
    return [
        Scored(
            key,
            scorer["same"](reference, ours.get(key, "")),
            scorer["changes_cc"](reference),
            hashlib.sha256(plain[key].encode()).digest()[0] % 3 == 0,
        )
        for key, reference in read(folder / "reference.rsmi").items()
        if key not in suspect
    ]


def maps() -> None:
    """Print the table of accuracy."""
    scored = score(ANSWERS / "maps")
    parts = {
        "all": scored,
        "for tuning": [one for one in scored if not one.held_out],
        "held out": [one for one in scored if one.held_out],
    }
    print("| reactions | exact | of those that change a C-C bond |\n|---|---|---|")
    for name, part in parts.items():
        kinds = [one.exact for one in part], [one.exact for one in part if one.changes_bond]
        print(f"| {name} |", *(f"{sum(kind)}/{len(kind)} ({sum(kind) / len(kind):.1%}) |" for kind in kinds))
    print("\nWrong, of those for tuning:", *(one.reaction for one in parts["for tuning"] if not one.exact))


def speed() -> None:
    """Print what `label` takes, reading and mapping included, beside cobrapy's read and pFBA."""
    model = NETWORKS / "metabolic" / "iML1515.xml.gz"
    label = reactons("label", "--file", model, "--tracer", "glucose=100000", "--json")
    given = [*label, "--flux", str(ANSWERS / "genome" / "aerobic_flux.csv")]
    found = medians({"cobrapy": cobrapy(model), "label": label, "label --flux": given}, runs=3)
    for name, usage in found.items():
        print(f"{name}: {usage}; {usage.cpu / found['cobrapy'].cpu:.2f} of cobrapy's CPU time")


if __name__ == "__main__":
    for part in (maps, speed):
        if part.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            part()
