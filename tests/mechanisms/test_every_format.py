"""What holds for all the formats: each is told by its content, survives saving, and fails cleanly."""

import contextlib
import gzip
import random
from fractions import Fraction

import pytest

from explorer.model.errors import InputError
from tests.formats.files import columns, load, sides
from tests.mechanisms.small_files import ALL

SAVED = {
    "windows": lambda text: b"\xef\xbb\xbf" + text.replace("\n", "\r\n").encode(),
    "utf-16": lambda text: text.replace('encoding="UTF-8"', "").encode("utf-16"),
    "packed": lambda text: gzip.compress(text.rstrip().encode()),
    "blank lines": lambda text: text.replace("\n", " \n\n"),
}


@pytest.mark.parametrize("format", ALL)
def test_it_is_told_by_its_content_however_it_is_saved(tmp_path, format):
    clean = load(tmp_path, ALL[format])
    assert clean.format == format
    for save in SAVED.values():
        network = load(tmp_path, save(ALL[format]))
        assert (network.molecules, network.reactions) == (clean.molecules, clean.reactions)


@pytest.mark.parametrize("format", ALL)
def test_a_damaged_file_is_read_or_refused(tmp_path, format):
    rng, text, refused = random.Random(1), ALL[format], 0
    for _ in range(12 if format in ("antimony", "sbml") else 80):
        start = rng.randrange(len(text))
        noise = rng.choice(["", "", "=", ";", ",", "(", "0", "\n", "-", "{", ":", "\t", "²", "[]"])
        refused += 1
        with contextlib.suppress(InputError):
            load(tmp_path, text[:start] + noise + text[start + rng.choice([0, 1, 3, 20]) :], format=format)
            refused -= 1
    assert refused


def written(side, glue=" ", plus=" + "):
    return plus.join(name if n == 1 else f"{float(n):g}{glue}{name}" for name, n in side.items())


def repeated(side, width):
    return ",".join([*(name for name, n in side.items() for _ in range(n)), *[""] * width][:width])


WRITERS = {
    "kpp": lambda i, a, b: "#EQUATIONS\n" * (not i) + f"<R{i}> {written(a, '')} = {written(b, '')} : 1.0;",
    "facsimile": lambda i, a, b: f"% K{i} : {written(a)} = {written(b)} ;",
    "catrenet": lambda i, a, b: f"r{i}: {written(a)} [CO] -> {written(b)}",
    "antimony": lambda i, a, b: f"J{i}: {written(a)} => {written(b)}; k{i}*2\nk{i} = 1",
    "freeflux": lambda i, a, b: (
        "#ID\tsubstrate_IDs(atom)\tproducts\trev\n" * (not i)
        + f"v{i}\t{written(a, '', '+')}\t{written(b, '', '+')}\t0"
    ),
    "krome": lambda i, a, b: f"@format:idx,R,R,R,R,P,P,P,P,rate\n{i},{repeated(a, 4)},{repeated(b, 4)},1d0",
}


@pytest.mark.parametrize("format", WRITERS)
@pytest.mark.parametrize("seed", range(3))
def test_a_random_network_reads_back_the_same(tmp_path, format, seed):
    rng = random.Random(seed)
    names = ["E1", "D2", "CO", "NO2", "X_1", "ISOP", "HO2"]
    counts = [1, 2] if format in ("krome", "catrenet") else [1, 2, Fraction(3, 4)]

    def side():
        return {name: rng.choice(counts) for name in rng.sample(names, rng.randint(1, 2))}

    reactions = [(side(), side(), False) for _ in range(12)]
    network = load(tmp_path, "\n".join(WRITERS[format](i, a, b) for i, (a, b, _) in enumerate(reactions)))
    assert (network.format, sides(network)) == (format, reactions)


@pytest.mark.parametrize(
    "text",
    [
        "#equations\nA -> B\nB = C\n",
        "# include the species\n#DEFVAR\nA -> B;\n",
        "R1: glc [e] -> glc [c]\nF: glc [c] -> x\n",
        "A + B -> C ; k=2\nC -> A + B ; k=1\n",
        "% rate: k = 2;\nA -> B\n",
        "species -> other\nmodel -> end\n",
    ],
)
def test_reaction_text_stays_text(tmp_path, text):
    network = load(tmp_path, text)
    assert network.format == "text" and columns(network)


@pytest.mark.parametrize(
    ("text", "format"),
    [
        ("{1.} NO + O3 = NO2 + O2 : 1e-12 ;", "kpp"),
        ("1,H,E,,H+,E,E,,NONE,NONE,1.0e-10", "krome"),
        ("J0: $X -> S; k1*X\nJ1: S -> $Y; k2", "antimony"),
        ("species A, B\nJ: A -> B;", "antimony"),
    ],
)
def test_a_file_with_no_heading_is_told(tmp_path, text, format):
    assert load(tmp_path, text).format == format
