"""A network written and read back is the same, and a damaged file gives a network or our own error."""

import gzip
import os
import random
import zipfile
from contextlib import suppress
from fractions import Fraction
from io import BytesIO

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from explorer.formats.equations.text import parse_text
from explorer.formats.equations.writing import write_text
from explorer.formats.read import FORMATS, read
from explorer.formats.tables.fluxes import read_fluxes
from explorer.model.errors import FormatError
from explorer.model.formula import Formula
from explorer.model.network import Molecule, Network, Reaction
from explorer.model.numbers import exact
from tests.formats import samples
from tests.formats.files import columns, load, write
from tests.formats.writers import WRITERS

AWKWARD = [
    "A",
    "NO",
    "H+",
    "OH-",
    "13PDG",
    "CH2(S)",
    "atp[c]",
    "1,3-BPG",
    "C16:0",
    "true",
    "é",
    "Fe++",
    "x_1",
]
COEFFICIENTS = st.sampled_from([1, 1, 2, 77243, Fraction(1, 2), Fraction(2, 10**6), Fraction(5981, 100)])
ANY_NAME = st.text("AB2 +-=<>:#@\"'(),;./e∅", min_size=1, max_size=6)


@st.composite
def networks(draw, names, coefficients, fewest):
    ids = draw(st.lists(names, min_size=2, max_size=6, unique=True))
    side = st.dictionaries(st.sampled_from(ids), coefficients, min_size=fewest, max_size=3)
    drawn = draw(st.lists(st.tuples(side, side, st.booleans()).filter(any_term), min_size=2, max_size=5))
    reactions = tuple(Reaction(f"R{n}", f"R{n}", *parts) for n, parts in enumerate(drawn, 1))
    used = dict.fromkeys(id for r in reactions for id in (*r.reactants, *r.products))
    return Network("network", tuple(Molecule(id, id) for id in used), reactions)


def any_term(parts):
    return parts[0] or parts[1]


@pytest.mark.parametrize("format", WRITERS)
@settings(max_examples=20)
@given(network=networks(st.sampled_from(AWKWARD), COEFFICIENTS, fewest=1))
def test_every_format_gives_back_the_matrix(tmp_path_factory, format, network):
    found = load(tmp_path_factory.getbasetemp(), WRITERS[format](network))
    assert found.format == format.replace("workbook", "table")
    assert columns(found) == columns(network)
    assert found.molecule.keys() == network.molecule.keys()


@settings(max_examples=80)
@given(networks(ANY_NAME, st.fractions(Fraction(1, 9), 9, max_denominator=9).map(exact), fewest=0), st.data())
def test_text_gives_back_any_network(network, data):
    formulas = st.sampled_from([None, Formula(), Formula.parse("C2H5.5R")])
    molecules = tuple(
        Molecule(m.id, data.draw(ANY_NAME), data.draw(formulas), data.draw(st.none() | st.integers(-2, 2)))
        for m in network.molecules
    )
    found = parse_text(write_text(Network("network", molecules, network.reactions)))
    assert (found.molecules, found.reactions, found.warnings) == (molecules, network.reactions, ())


JUNK = [
    b"\0",
    b"\xff",
    b'"',
    b"\n",
    b",",
    b"[",
    b"{",
    b"}",
    b":",
    b"-",
    b"+",
    b" ",
    b"=",
    b"0",
    b"1e999",
    b"\t",
    b"&",
]
JUNK += [
    b"null",
    b"[]",
    b"{}",
    b"<",
    b"/",
    b"#",
    b"nan",
    "²".encode(),
    b"9" * 5000,
    b"(",
    b".",
    b"*a",
    b"\\ud800",
]
ROUNDS = int(os.environ.get("DAMAGE_ROUNDS", "120"))


def damaged(data, chance):
    data = bytearray(data)
    for _ in range(chance.choice([1, 1, 2, 5])):
        start = chance.randrange(len(data) + 1)
        end = start + chance.choice([0, 1, 1, 2, 8, 40])
        other = chance.randrange(len(data) + 1)
        patches = [b"", chance.choice(JUNK), chance.randbytes(end - start), data[other : other + 20]]
        data[start:end] = chance.choice(patches)
    return bytes(data[: chance.randrange(len(data) + 1)] if chance.random() < 0.1 else data)


def damaged_inside(workbook, chance):
    stream = BytesIO()
    with zipfile.ZipFile(BytesIO(workbook)) as old, zipfile.ZipFile(stream, "w") as new:
        victim = chance.choice(
            [name for name in old.namelist() if "sheet" in name.lower() or "Strings" in name]
        )
        for name in old.namelist():
            new.writestr(name, damaged(old.read(name), chance) if name == victim else old.read(name))
    return stream.getvalue()


@pytest.mark.parametrize("name", samples.ALL)
def test_a_damaged_file_gives_a_sound_network_or_our_own_error(tmp_path, name):
    chance = random.Random(name)
    sample = samples.ALL[name]()
    sample = sample if isinstance(sample, bytes) else sample.encode()
    assert load(tmp_path, sample).reactions
    for round in range(ROUNDS // (4 if name == "raven" else 1)):
        content = damaged(gzip.compress(sample, mtime=0) if round % 20 == 0 else sample, chance)
        if name == "raven" and round % 4:
            content = damaged_inside(sample, chance)
        try:
            network = read(write(tmp_path, content), chance.choice(FORMATS) if round % 7 == 0 else None)
        except FormatError as error:
            assert str(error).startswith("network.dat")
            continue
        assert len(network.molecule) == len(network.molecules) and all(network.molecule)
        assert len(network.reaction) == len(network.reactions) and all(network.reaction)
        for reaction in network.reactions:
            for id, n in (*reaction.reactants.items(), *reaction.products.items()):
                assert id in network.molecule and n > 0
        repr(network.molecules).encode()


@pytest.mark.parametrize(
    "sample", ["reaction,flux\nR1,1.5\nR2,-2\n", '{"R1": 1.5, "R2": [1]}', "R1;R2\n1,5;2\n"]
)
def test_a_damaged_flux_file_gives_fluxes_or_our_own_error(tmp_path, sample):
    chance, network = random.Random(sample), parse_text("A -> B\nB -> C")
    for _ in range(2 * ROUNDS):
        with suppress(FormatError):
            fluxes, _ = read_fluxes(write(tmp_path, damaged(sample.encode(), chance)), network)
            assert fluxes and fluxes.keys() <= {"R1", "R2"}
