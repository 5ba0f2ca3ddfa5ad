"""Reading Recon3D against cobrapy, and decomposing the largest file of three other formats."""

import sys

from benchmarks.measure import NETWORKS, medians, reactons

_OURS = "import sys, explorer; explorer.read(sys.argv[1])"
_COBRAPY = "import sys, cobra; cobra.io.read_sbml_model(sys.argv[1])"
_LARGEST = (
    "metabolic/Human-GEM.mat.gz",
    "combustion/n-hexane-NUIG-2015.yaml.gz",
    "astrochemistry/rate22_final.rates.gz",
)


def main() -> None:
    path = str(NETWORKS / "metabolic" / "Recon3D.xml.gz")
    scripts = {"ours": _OURS, "cobrapy": _COBRAPY, "import": "import cobra"}
    usage = medians(
        {label: [sys.executable, "-c", script, path] for label, script in scripts.items()}, runs=3
    )
    ours, theirs = usage["ours"].seconds, usage["cobrapy"].seconds
    print(f"Reading Recon3D: {usage['ours']}; cobrapy {usage['cobrapy']}")
    print(
        f"Ratio {ours / theirs:.2f}, or {ours / (theirs - usage['import'].seconds):.2f} less cobrapy's import"
    )
    for file, used in medians(
        {f: reactons("decompose", NETWORKS / f, "--json") for f in _LARGEST}, runs=3
    ).items():
        print(f"decompose {file}: {used}")


if __name__ == "__main__":
    main()
