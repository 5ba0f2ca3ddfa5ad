"""`reactons check`."""

import json

import pytest

from tests.support import reactons

MESSY = """
in: -> fum
hydrate: fum -> mal
slip: mal -> pyr
odd: mal -> [red]X
@formula fum C4H2O4 -2
@formula mal C4H4O5 -2
@formula pyr C3H3O3 -1
"""
LOOP = "one: F -> G\ntwo: F -> 2 J\nthree: J -> G\n"


@pytest.fixture
def run(tmp_path):
    def run(text, *arguments):
        (tmp_path / "net.txt").write_text(text)
        return reactons("check", tmp_path / "net.txt", *arguments)

    return run


def test_json_gives_each_reactions_balance_and_why_it_is_open(run):
    done = run(MESSY, "--json")
    found = json.loads(done.stdout)
    assert (done.returncode, found["ok"], found["unbalanced"]) == (1, False, ["hydrate", "slip"])
    assert [(r["elements"], r["charge"], r["reason"]) for r in found["reactions"]] == [
        ("unbalanced", "unbalanced", "one side is empty"),
        ("unbalanced", "balanced", None),
        ("unbalanced", "unbalanced", "out of balance: C -1, H -1, O -2"),
        ("unknown", "unknown", None),
    ]
    assert found["reactions"][1]["implicit"] == {"H2O_implicit": -1}


def test_the_table_lists_the_problems_and_all_lists_everything(run):
    assert "odd" not in run(MESSY).stdout
    shown = " ".join(run(MESSY, "--all").stdout.split())
    assert "slip C -1, H -1, O -2 +1 open" in shown
    assert "odd unknown unknown closed" in shown
    assert shown.endswith("Problems: 2 reactions out of balance.")


def test_a_leak_is_shown_with_the_option_that_mends_it(run):
    leaking = run(LOOP)
    assert leaking.returncode == 1
    assert "--open three" in leaking.stdout
    assert json.loads(run(LOOP, "--json").stdout)["to_open"] == ["three"]
    mended = run(LOOP, "--open", "three")
    assert (mended.returncode, mended.stdout.splitlines()[-1]) == (0, "No problem found.")


def test_an_unknown_reaction_is_bad_input(run):
    done = run(LOOP, "--open", "thre")
    assert (done.returncode, done.stdout) == (2, "")
    assert "three" in done.stderr
