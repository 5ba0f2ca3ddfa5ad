"""The processor time of each reader: against another version, and on ten times its largest sample.

python -m benchmarks.readers [FOLDER OF ANOTHER VERSION]
"""

import gc
import re
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.measure import NETWORKS
from explorer import read
from explorer.formats.decoding.rows import sheets
from explorer.formats.decoding.source import Source

_TIMED = """
import sys, time, explorer
times = []
for _ in range(3):
    start = time.process_time()
    explorer.read(sys.argv[1])
    times.append(time.process_time() - start)
print(min(times))
"""
_OLDER = """
    astrochemistry/rate22_final.rates.gz astrochemistry/gas_reactions_kida.uva.2024.in.gz
    combustion/n-hexane-NUIG-2015.yaml.gz combustion/grimech30.dat kinetic/bcr.net.gz
    metabolic/iML1515.xml.gz metabolic/iJO1366.json.gz metabolic/yeast-GEM.yml.gz metabolic/Human-GEM.mat.gz
    metabolic/yeast-GEM.xlsx prebiotic/formose_huck_full.txt prebiotic/LUCA_wimmer2021_reactions.csv
"""


def _text(file: str) -> str:
    source = Source.open(NETWORKS / file)
    if not source.is_workbook:
        return source.text + "\n"
    return "".join("\t".join(row.cells) + "\n" for row in next(sheets(source)).rows)


def _repeated(text: str, n: int) -> str:
    return text * n


def _renamed(text: str, n: int) -> str:
    """Repeat the lines after the first, with new ids."""
    head, _, body = text.partition("\n")
    return head + "\n" + "".join(re.sub(r"(?m)^(?=(?!Food)\w)", f"c{i}", body) for i in range(n))


def _cti(text: str, n: int) -> str:
    """Repeat the species under new names, and the reactions."""
    start = text.index("\nspecies(")
    copies = (re.sub(r"(species\(name=u?')", rf"\1c{i}", text[start:]) for i in range(1, n))
    return text + "".join(copies)


def _antimony(text: str, n: int) -> str:
    """Put copies with new ids into the one model."""
    body = text[text.index("()") + 2 : text.rindex("\nend")]
    own = set(re.findall(r"(?m)^\s*(\w+) *[:=]", body)) - {"time_unit", "substance", "volume"}
    copies = (re.sub(r"\w+", lambda word, i=i: word[0] + f"_{i}" * (word[0] in own), body) for i in range(n))  # type: ignore[misc]
    return f"model *copies()\n{''.join(copies)}\nend\n"


def _comp(text: str, n: int) -> str:
    """Give the main model n submodels, each of which is the sample."""
    parts = "".join(f'<comp:submodel comp:id="c{i}" comp:modelRef="sample"/>' for i in range(n))
    return (
        f"{text[: text.index('<model')]}<model id='copies'><comp:listOfSubmodels>{parts}"
        "</comp:listOfSubmodels></model><comp:listOfExternalModelDefinitions>"
        "<comp:externalModelDefinition comp:id='sample' comp:source='sample'/>"
        "</comp:listOfExternalModelDefinitions></sbml>"
    )


def _fluxml(text: str, n: int) -> str:
    """Repeat the pools, reactions, constraints, inputs and values, with new ids."""
    ids = set(re.findall(r'<(?:pool|reaction) [^>]*\bid="(\w+)"', text))
    ids -= {"C"}

    def copies(found: re.Match[str]) -> str:
        pieces = re.split(r"(\w+)", found[0])
        return "".join(piece + f"_{i}" * (piece in ids) for i in range(n) for piece in pieces)

    return re.sub(
        r"(?s)<(pool|reaction|constraints|fluxvalue)\b.*?</\1>|<input [^>]*>(?<=/>)|<input .*?</input>",
        copies,
        re.sub(r"(<pool [^>]*)/>", r"\1></pool>", text),
    )


def _uclchem(text: str, n: int) -> str:
    rows = (line.split(":") for line in text.upper().splitlines() if line)
    return "H,H,H2FORM,H2,,,,1,0,0\n" + n * "".join(
        ",".join([*r[2:4], "", *r[4:8], *r[9:12]]) + "\n" for r in rows
    )


_NEWER: dict[str, tuple[str, Callable[[str, int], str]]] = {
    "kpp": ("atmosphere/mcm_isoprene.eqn", _repeated),
    "facsimile": ("atmosphere/mechanism.fac", _repeated),
    "krome": ("astrochemistry/krome_react_COthin_ice", _repeated),
    "uclchem": ("astrochemistry/rate22_final.rates.gz", _uclchem),
    "catrenet": ("prebiotic/catrenet_example-08.crs", _renamed),
    "cti": ("combustion/A2skeletal.cti", _cti),
    "antimony": ("kinetic/antimony_BIOMD0000000009.txt", _antimony),
    "sbml": ("kinetic/suite_01166-sbml-l3v1.xml", _comp),
    "inca": ("../atoms/files/inca_cnecator/reactions.xlsx", _renamed),
    "freeflux": ("../atoms/files/freeflux/ecoli_reactions.xlsx", _renamed),
    "influx": ("../atoms/files/influx_ecoli/e_coli.netw", _renamed),
    "fluxml": ("../atoms/files/fluxml_ecoli/ecoli_model_level_1.fml", _fluxml),
}


def _least(path: Path, format: str) -> tuple[float, int]:
    times = []
    for _ in range(3):
        gc.collect()
        start = time.process_time()
        network = read(path)
        times.append(time.process_time() - start)
    if network.format != format:
        raise SystemExit(f"{format} was read as {network.format}")
    return min(times), len(network.reactions)


def main() -> None:
    with TemporaryDirectory() as folder:
        for file in _OLDER.split() if sys.argv[1:] else ():
            ours, theirs = (
                float(subprocess.check_output([sys.executable, "-c", _TIMED, NETWORKS / file], cwd=where))
                for where in (None, sys.argv[1])  # Python imports from the working folder first
            )
            print(f"{file}: {ours:.3f} s against {theirs:.3f} s, ratio {ours / theirs:.2f}")
        for format, (file, multiply) in _NEWER.items():
            (Path(folder) / "sample").write_text(text := _text(file), encoding="utf-8")
            found = []
            for n in (1, 10):
                (path := Path(folder) / str(n)).write_text(multiply(text, n), encoding="utf-8")
                found.append(_least(path, format))
            (once, few), (tenfold, many) = found
            print(
                f"{format}: {few} reactions in {once:.4f} s, {many} in {tenfold:.4f} s, ratio "
                f"{tenfold / once:.1f}"
            )


if __name__ == "__main__":
    main()
