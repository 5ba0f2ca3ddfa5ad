"""`cores` and `pathways` on a file, against `decompose` of that file; and both on large networks."""

from benchmarks.measure import NETWORKS, medians, reactons, run

STATES = NETWORKS.parent / "states"
FORMOSE = [NETWORKS / "prebiotic" / "formose_huck_full.txt"]
GRI = NETWORKS / "combustion" / "gri30.yaml"
FLAME = [GRI, "--flux", STATES / "gri30_CH4_flame.csv"]
STIRRED = [GRI, "--flux", STATES / "gri30_CH4_stirred.csv"]
CELL = [NETWORKS / "metabolic" / "iML1515.xml.gz"]
CLOUD = [NETWORKS / "astrochemistry" / "rate22_final.rates.gz", "--flux", STATES / "rate22_cloud_1e5yr.csv"]

COMPARED = {
    "formose": (FORMOSE, ["cores --food C=O,O,[OH-] --size 7"]),
    "flame": (FLAME, ["pathways --production NO", "pathways --loss CH4", "cores"]),
    "stirred": (STIRRED, ["pathways --production NO", "pathways --loss CH4"]),
}
LARGE = {
    "iML1515": (CELL, ["pathways --production co2", "cores"]),
    "rate22": (CLOUD, ["pathways --production CO", "cores"]),
}


def main() -> None:
    for name, (file, questions) in COMPARED.items():
        commands = {words: reactons(*words.split(), "--json", "--file", *file) for words in questions}
        usages = medians({"decompose": reactons("decompose", "--json", *file), **commands}, runs=3)
        for words, usage in usages.items():
            print(f"{name}, {words}: {usage}, {usage.cpu / usages['decompose'].cpu:.2f} times decompose")
    for name, (file, questions) in LARGE.items():
        for words in questions:
            print(f"{name}, {words}: {run(reactons(*words.split(), '--json', '--file', *file))}")


if __name__ == "__main__":
    main()
