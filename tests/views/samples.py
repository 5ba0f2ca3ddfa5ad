"""Decompositions that the tests of figures and exports share, and a reader of SVG."""

import json
import tempfile
from functools import cache
from itertools import pairwise
from pathlib import Path

from lxml import etree

import explorer
from tests.support import shared

HOSTILE = [
    "<b>x & y",
    "=1+1",
    "it's",
    "[red]",
    "</script><img src=x onerror=document.title='run'>",
    '"}) DETACH DELETE n; //',
    "\\u0022 $title `a` \\",
    "]]> <!-- α→β",
    "a|b~c",
]
SVG = "{http://www.w3.org/2000/svg}"


def write_hostile(folder, names=tuple(HOSTILE)):
    """Write a model whose ids and names are all markup or code: a chain that carries 3 carbons."""
    sides = [{names[0]: 1}, *({a: -1, b: 1} for a, b in pairwise(names)), {names[-1]: -1}]
    model = {
        "id": "hostile",
        "genes": [],
        "metabolites": [{"id": name, "name": name, "formula": "CH4", "charge": 0} for name in names],
        "reactions": [
            {
                "id": f"{names[index % len(names)]}{index}",
                "name": names[index % len(names)],
                "metabolites": side,
                "lower_bound": 0,
                "upper_bound": 3,
                "objective_coefficient": int(index == 0),
            }
            for index, side in enumerate(sides)
        ],
    }
    path = Path(folder) / "hostile.json"
    path.write_text(json.dumps(model), encoding="utf-8")
    return path


@cache
def hostile(names=tuple(HOSTILE)):
    with tempfile.TemporaryDirectory() as folder:
        return explorer.decompose(explorer.read(write_hostile(folder, names)), state="<i>it's")


@cache
def example(name, **options):
    return explorer.decompose(explorer.example(name), **options)


@cache
def real(relative, **options):
    return explorer.decompose(explorer.read(shared(f"networks/{relative}")), **options)


def core():
    return real("metabolic/e_coli_core.xml.gz", state="aerobic")


@cache
def anaerobic_core():
    network = explorer.read(shared("networks/metabolic/e_coli_core.xml.gz"))
    return explorer.decompose(network, bounds={"EX_o2_e": (0, 1000)}, state="anaerobic")


def marks(figure, *kinds):
    """Return the groups of a figure that stand for these kinds of thing."""
    return [g for g in etree.fromstring(figure.svg).iter(f"{SVG}g") if g.get("data-kind") in kinds]


def tip(mark):
    return mark.find(f"{SVG}title").text


def texts(figure):
    return ["".join(text.itertext()) for text in etree.fromstring(figure.svg).iter(f"{SVG}text")]
