"""The whole `reactons decompose --json` process: against cobrapy, and with a state against without one."""

from importlib.util import find_spec
from pathlib import Path

from benchmarks.measure import NETWORKS, cobrapy, medians, reactons


def main() -> None:
    salmonella = Path(find_spec("cobra").origin).parent / "data" / "salmonella.xml.gz"
    for path in (NETWORKS / "metabolic" / "iML1515.xml.gz", salmonella):
        usage = medians({"ours": reactons("decompose", path, "--json"), "cobrapy": cobrapy(path)})
        ratio = usage["ours"].seconds / usage["cobrapy"].seconds
        print(f"{path.name}: {usage['ours']}; cobrapy {usage['cobrapy']}; ratio {ratio:.2f}", flush=True)

    cloud = reactons("decompose", NETWORKS / "astrochemistry" / "rate22_final.rates.gz", "--json")
    state = NETWORKS.parent / "states" / "rate22_cloud_1e5yr.csv"
    usage = medians({"state": [*cloud, "--flux", str(state)], "none": cloud}, 3)
    ratio = usage["state"].seconds / usage["none"].seconds
    print(f"rate22: with a cloud's state {usage['state']}; with none {usage['none']}; ratio {ratio:.1f}")


if __name__ == "__main__":
    main()
