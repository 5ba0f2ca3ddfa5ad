"""Labelling and the trace of one carbon, on given maps, against an enumeration of all isotopomers."""

import json
import random
from functools import reduce

import numpy as np
import pytest

import explorer
from explorer.formats.equations.text import parse_text
from tests.support import reactons_here

LETTERS = "abcdefgh"
CUT = "cut: A (abc) -> B (bc) + C (a)\n@external A\n@external B\n@external C\n"


def random_network(seed):
    """Return reactions as (used, made, forward, backward), with a side as a list of (molecule, letters).

    F and G are fed. A reaction takes a share of what is left of its reactants, so the fluxes balance, and
    a product may be a molecule from further up, which makes a cycle. M1 is symmetric in every second network.
    """
    rng = random.Random(seed)
    sizes, left, reactions = {"F": 3, "G": 2}, {}, []
    for fed, pool in (("F", "M0"), ("G", "M1")):
        sizes[pool], left[pool] = sizes[fed], rng.randint(4, 9)
        reactions.append(([(fed, LETTERS[: sizes[fed]])], [(pool, LETTERS[: sizes[fed]])], left[pool], 0))
    for _ in range(6):
        takers = rng.choices(sorted(left), k=rng.choice((1, 2)))
        supply = iter(LETTERS)
        used = [(m, "".join(next(supply) for _ in range(sizes[m]))) for m in takers]
        letters = [x for _, own in used for x in own]
        rng.shuffle(letters)
        flux, made = min(left[m] for m in takers) / 4, []
        while letters:
            size = rng.randint(1, min(4, len(letters)))
            known = [m for m in left if sizes[m] == size and m not in takers]
            molecule = rng.choice([*known, f"M{len(left)}"])
            made.append((molecule, "".join(letters[:size])))
            sizes[molecule], left[molecule], letters = size, left.get(molecule, 0) + flux, letters[size:]
        for molecule in takers:
            left[molecule] -= flux
        both = rng.choice((0, 0.5, 2)) * flux
        reactions.append((used, made, flux + both, both))
    reactions += [
        ([(m, LETTERS[: sizes[m]])], [(f"{m}x", LETTERS[: sizes[m]])], n, 0) for m, n in left.items()
    ]
    return reactions, {"M1"} if seed % 2 else set()


def decomposed(reactions, symmetric, folder):
    def side(terms):
        return " + ".join(
            f"0.5 {m} ({x}) + 0.5 {m} ({x[::-1]})" if m in symmetric else f"{m} ({x})" for m, x in terms
        )

    lines = [f"R{i}: {side(used)} <-> {side(made)}" for i, (used, made, _, _) in enumerate(reactions)]
    rows = [f"R{i},{forward - back},{back}" for i, (_, _, forward, back) in enumerate(reactions)]
    (folder / "flux.csv").write_text("\n".join(["reaction,flux,exchange", *rows]))
    return explorer.decompose(parse_text("\n".join(lines)), fluxes=folder / "flux.csv")


def fed_isotopomers(size, patterns, base):
    mixed = {**patterns, "0" * size: patterns.get("0" * size, 0) + 1 - sum(patterns.values())}
    ways = {"0": [1 - base, base], "1": [0.0, 1.0]}
    return sum(n * reduce(np.multiply.outer, (np.array(ways[x]) for x in p)) for p, n in mixed.items())


def isotopomers(reactions, symmetric, tracers, base):
    """Iterate the balance of every isotopomer, with an array for each molecule that has an axis a carbon."""
    sizes = {m: len(x) for used, made, _, _ in reactions for m, x in (*used, *made)}
    held = {m: fed_isotopomers(size, tracers.get(m, {}), base) for m, size in sizes.items()}
    steps = [step for a, b, f, r in reactions for step in ((a, b, f), (b, a, r)) if step[2]]
    for _ in range(5000):
        gained = {}
        for used, made, flux in steps:
            for m, x in made:
                new = np.einsum(f"{','.join(own for _, own in used)}->{x}", *(held[n] for n, _ in used))
                gained[m] = gained.get(m, 0) + flux * ((new + new.T) / 2 if m in symmetric else new)
        change = max(abs(gained[m] / gained[m].sum() - held[m]).max() for m in gained)
        held |= {m: gained[m] / gained[m].sum() for m in gained}
        if change < 1e-12:
            return held
    raise AssertionError("the isotopomers did not settle")


@pytest.mark.parametrize("seed", range(24))
def test_labelling_is_that_of_all_isotopomers(seed, tmp_path):
    reactions, symmetric = random_network(seed)
    tracers, natural = {"F": {"100": 0.5, "011": 0.2}, "G": {"10": 0.6}}, seed % 3 == 0
    found = decomposed(reactions, symmetric, tmp_path).label(tracers, natural=natural)
    expected = isotopomers(reactions, symmetric, tracers, 0.0107 * natural)
    assert found.molecules.keys() == expected.keys()
    for molecule, chances in expected.items():
        heavy = np.indices(chances.shape)
        masses = np.bincount(heavy.sum(axis=0).ravel(), chances.ravel())
        assert found.molecules[molecule].masses == pytest.approx(masses, abs=1e-8)
        assert found.molecules[molecule].positions == pytest.approx(
            [(chances * h).sum() for h in heavy], abs=1e-8
        )


@pytest.mark.parametrize("seed", range(8))
def test_a_carbons_trace_ends_where_its_label_does(seed, tmp_path):
    reactions, symmetric = random_network(seed)
    network, fed = decomposed(reactions, symmetric, tmp_path), reactions[0][2]
    held = isotopomers(reactions, symmetric, {"F": {"010": 1.0}}, 0.0)
    ends = {(m, p): share for m, p, share in network.trace("C", "F", position=2).atoms}
    for _, ((molecule, letters),), flux, _ in reactions[8:]:
        for position, heavy in enumerate(np.indices(held[molecule].shape), 1):
            enrichment = (held[molecule] * heavy).sum()
            assert ends.get((molecule, position), 0) == pytest.approx(enrichment * flux / fed, abs=1e-8)
        back = network.trace("C", molecule, position=len(letters), backward=True).atoms
        assert {(m, p): n for m, p, n in back}.get(("F", 2), 0) == pytest.approx(enrichment, abs=1e-8)


def test_what_passes_a_step_with_no_map_is_reported():
    formulas = "\n@formula A C3H8\n@formula B C2H4\n@formula C CH4\n@formula D C2H4\n@formula E C2H4"
    text = "cut: A (abc) -> B (bc) + C (a)\nblind: B -> D\nlast: D (ab) -> E (ab)" + formulas
    network = explorer.decompose(parse_text(text), fluxes={"cut": 1, "blind": 1, "last": 1})
    assert [network.trace("C", "A", position=p).lost for p in (1, 2)] == [0, 1]
    assert network.trace("C", "A", position=2).fates[0].molecule == "E"
    labelling = network.label("A=111")
    assert [labelling.molecules[m].lost for m in "BCE"] == [0, 0, 1]
    assert "100% of E" in " ".join(labelling.notes) and not labelling.exchange


def test_positions_and_pools_differ_where_a_pool_does_not_mix():
    text = "cut: A (ab) -> X (a) + Y (b)\njoin: X (a) + Z (b) -> B (ab)\nagain: B (ab) -> P (a) + Q (b)"
    network = explorer.decompose(parse_text(text), fluxes={"cut": 1, "join": 1, "again": 1})
    assert {f.molecule: f.share for f in network.trace("C", "A").fates} == {"Y": 0.5, "P": 0.25, "Q": 0.25}
    assert [network.trace("C", "A", position=p).fates[0].molecule for p in (1, 2)] == ["P", "Y"]


FORMULAS = "\n@formula A C3H8\n@formula B C2H4\n@formula C CH4\n"


@pytest.mark.parametrize(
    ("text", "command", "words"),
    [
        ("A (abc) -> B (ab) + C (d)", "label --tracer A=100", "line 1: the letters do not balance"),
        (CUT + "@formula A C4H8", "label --tracer A=100", "cut is wrong: A (abc) has 3 letters"),
        (CUT, "label --tracer A=10", "The pattern 10 has 2 digits, but A has 3 carbons"),
        (CUT, "label --tracer A=1x0", "a 0 or a 1 for each carbon"),
        (CUT, "label --tracer A", "should be a molecule and a pattern"),
        (CUT, "label --tracer A=100:1.5", "should be from 0 to 1"),
        (CUT, "label --tracer A=100:half", "is no number"),
        (CUT, "label --tracer A=100:0.7 --tracer A=010:0.4", "add up to 1.1"),
        (CUT, "label --tracer B=10", "B is not taken up in this state. Carbon enters as A"),
        (CUT, "label --tracer B=10 --state fed", "B is not taken up in the state fed"),
        (CUT, "label --tracer A=100 --no-flux", "needs a state"),
        (CUT, "label --tracer A=100 --plot masses.png", "as SVG"),
        (CUT, "trace C --from A --position 4", "no position 4: A has 3 carbons"),
        (CUT, "trace C --from A --position 0", "no position 0"),
        (CUT, "trace C --from B,C --backward --plot origins.svg", "one molecule"),
        (CUT + FORMULAS, "trace H --from A --position 1", "follows carbon, and not hydrogen"),
        ("A -> B + C\n@external A B C" + FORMULAS, "label --tracer A=100", "--molecules FILE"),
        ("A -> B + C\n@external A B C" + FORMULAS, "trace C --from A --position 1", "--molecules FILE"),
        ("X1 -> X2\n@external X1 X2", "label --tracer X1=1", "write letter maps"),
    ],
)
def test_bad_input(text, command, words, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "net.txt").write_text(text)
    done = reactons_here(*command.split(), "--file", "net.txt")
    assert (done.returncode, done.stdout) == (2, "")
    assert words in " ".join(done.stderr.split())


def test_of_reports_each_substance_that_fits_and_names_those_that_are_idle():
    text = "r: A (abc) -> L (abc)\ns: L (abc) -> D (cba)\nt: A (abc) -> W (abc)\n"
    text += "@name L L-alanine\n@name D D-alanine"
    found = explorer.decompose(parse_text(text), fluxes={"r": 2, "s": 1})
    answer = found.label("A=100", of=["alanine", "W"])
    assert {m: one.positions for m, one in answer.molecules.items()} == {"L": (1, 0, 0), "D": (0, 0, 1)}
    assert "L-alanine (L) and D-alanine (D)" in answer.notes[0]
    assert "Nothing makes or uses W" in answer.notes[1]
    with pytest.raises(explorer.InputError, match="Nothing makes or uses W"):
        found.label("A=100", of="W")


@pytest.mark.parametrize(("declared", "enrichment"), [("", 2 / 3), ("@external CO2", 1 / 3)])
def test_an_exchange_flux_takes_a_product_from_its_pool_unless_that_is_external(
    declared, enrichment, tmp_path
):
    text = f"a: A (abc) -> M (ab) + CO2 (c)\nb: M (ab) <-> P (a) + CO2 (b)\n{declared}"
    (tmp_path / "flux.csv").write_text("reaction,flux,exchange\na,1,0\nb,1,2\n")
    found = explorer.decompose(parse_text(text), fluxes=tmp_path / "flux.csv")
    answer = found.label("A=010", of="M")  # 3 M2 = 1 + 2 CO2, and as a pool 4 CO2 = 3 M2
    assert answer.molecules["M"].positions[1] == pytest.approx(enrichment)
    assert any("take CO2 back from outside" in note for note in answer.notes) == bool(declared)
    assert sum(fate.share for fate in found.trace("C", "A", position=2).fates) == pytest.approx(1)


@pytest.mark.parametrize("question", ["label --tracer glucose=100000", "trace C --from glucose --position 1"])
def test_a_question_of_positions_takes_structures_from_database_ids(question, tmp_path):
    (tmp_path / "net.txt").write_text("C00031 -> 2 C00186\n@external C00031 C00186\n")
    done = reactons_here(*question.split(), "--file", str(tmp_path / "net.txt"), "--json")
    answer = json.loads(done.stdout)
    if "molecules" in answer:
        assert answer["molecules"]["C00186"]["positions"] == [0, 0, 0.5]
    else:
        assert [(end["molecule"], end["position"]) for end in answer["atoms"]] == [("C00186", 3)]
