"""The whole `reactons decompose --json` process against cobrapy's read and parsimonious FBA."""

from benchmarks.measure import NETWORKS, cobrapy, medians, reactons


def main() -> None:
    for name in ("iML1515", "Recon3D"):
        path = NETWORKS / "metabolic" / f"{name}.xml.gz"
        usage = medians({"ours": reactons("decompose", path, "--json"), "cobrapy": cobrapy(path)})
        ratio = usage["ours"].seconds / usage["cobrapy"].seconds
        print(f"{name}: {usage['ours']}; cobrapy {usage['cobrapy']}; ratio {ratio:.2f}")


if __name__ == "__main__":
    main()
