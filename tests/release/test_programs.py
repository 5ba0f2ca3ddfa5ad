"""A program that uses every public name, option and JSON key of release 1.0 runs unchanged today."""

import json
import os
import subprocess
import sys

import pytest

from tests import release
from tests.support import ROOT

PROGRAM = ROOT / "tests" / "release" / "program.py"


@pytest.fixture(scope="module")
def both(tmp_path_factory):
    """Return a function that gives what the program prints on the release, and what it prints today."""
    old = release.unpack(tmp_path_factory.mktemp("release"))

    def run(*arguments, env=None):
        then = old(PROGRAM, *arguments, env=env)
        today = {**os.environ, **(env or {}), "PYTHONPATH": str(ROOT)}
        now = subprocess.run([sys.executable, PROGRAM, *arguments], capture_output=True, env=today, text=True)
        assert now.returncode == 0, now.stderr
        return json.loads(then), json.loads(now.stdout)

    return run


def broken(then, now, free=(), place=""):
    """Yield what is missing or has changed. Keys may be added, and those in `free` may change."""
    if isinstance(then, dict) and isinstance(now, dict):
        for key, value in then.items():
            if key not in now:
                yield f"{place}/{key} is missing"
            elif key not in free:
                yield from broken(value, now[key], free, f"{place}/{key}")
    elif isinstance(then, list) and isinstance(now, list) and len(then) == len(now):
        for index, pair in enumerate(zip(then, now, strict=True)):
            yield from broken(*pair, free, f"{place}/{index}")
    elif now != (pytest.approx(then) if isinstance(then, float) else then):
        yield f"{place} was {then!r}, and is {now!r}"


def test_a_break_is_noticed():
    assert not list(broken({"a": [1.0], "b": 1}, {"a": [1.0], "b": 2, "c": 3}, free={"b"}))
    assert len(list(broken({"a": [1], "b": {"c": 1}, "d": 1}, {"a": [1, 2], "b": {}, "d": 2}))) == 3


def test_names_arguments_options_and_results(both):
    then, now = both()
    assert len(then["names"]) == 25
    assert list(broken(then, now)) == []


def test_the_commands_that_use_the_database(both, neo4j_server):
    then, now = both("database", env=neo4j_server.env)
    assert len(then["library"]) == 40
    prose = {"summary", "question", "explanation"}
    assert list(broken(then, now, free={"file", "version", "loaded", "nodes", "edges", *prose})) == []
