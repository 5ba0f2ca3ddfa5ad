"""Small models, written out and run as a user would."""

import csv
import json

import explorer
from tests.support import reactons_here, shared

AIR = "CH4:1,O2:2,N2:7.52"


def written(folder, text, name="model.txt"):
    path = folder / name
    path.write_text(text, encoding="utf-8")
    return path


def antimony_file(folder, text):
    return written(folder, f"model m()\n{text}\nend\n", "model.ant")


def simulated(path, **options):
    """Return the state of a file, and the warnings as one text."""
    found = explorer.decompose(explorer.read(path), **options)
    return found.state, "\n".join(found.warnings)


def reported(*arguments):
    """Return the fluxes and the state that `decompose --json` prints."""
    run = reactons_here("decompose", *arguments, "--json")
    assert run.returncode == 0, run.stderr
    report = json.loads(run.stdout)
    return {reaction["id"]: reaction["flux"] or 0 for reaction in report["reactions"]}, report["state"]


def refusal(*arguments):
    """Return the one error of a `decompose` that must exit with 2 and print nothing."""
    run = reactons_here("decompose", *arguments)
    errors = [line for line in run.stderr.splitlines() if line.startswith("error: ")]
    assert (run.returncode, run.stdout, len(errors)) == (2, "", 1), run.stderr
    return " ".join(run.stderr[run.stderr.index("error: ") :].split())


def known(name):
    with shared(f"states/{name}.csv").open(encoding="utf-8") as file:
        return {row["reaction"]: float(row["flux"]) for row in csv.DictReader(file)}


def gap(fluxes, expected):
    """The largest difference, as a share of the largest expected flux."""
    differences = (abs(fluxes.get(id, 0) - expected.get(id, 0)) for id in {*fluxes, *expected})
    return max(differences) / max(map(abs, expected.values()))
