"""The command as a process: its JSON, its tables, and bad input."""

import json
import signal
import subprocess
import sys

import pytest

import explorer
from explorer import examples
from explorer.cli.app import _COMMANDS
from explorer.cli.options import split_names
from explorer.formats.equations.text import parse_text
from tests.support import reactons, shared

FIELDS = {
    "molecules": "id name formula charge external implicit",
    "reactions": "id reactants products open flux",
    "reactons": "id name kind formula charge closed counts",
    "elements": "id name kind formula charge closed counts",
    "partial_reactions": "reacton reaction order",
    "transfers": "reacton reaction from to count evidence",
    "paths": "id reacton kind flow molecules reactions carrier autocatalytic",
}


def test_json_has_the_released_fields():
    result = json.loads(reactons("decompose", examples.TOY, "--json").stdout)
    head = [result[key] for key in ("format", "network", "basis", "signed_laws", "warnings")]
    assert head == [1, "toy", "chemical", [], []]
    for key, fields in FIELDS.items():
        assert result[key]
        assert all(set(fields.split()) <= set(row) for row in result[key])


def test_warnings_stay_out_of_the_json():
    run = reactons("decompose", examples.ECOLI37, "--json")
    assert f"warning: {json.loads(run.stdout)['warnings'][0]}" in run.stderr


def test_the_output_is_the_same_under_any_hash_seed():
    path = shared("networks/metabolic/iML1515.xml.gz")
    first, second = (reactons("decompose", path, "--json", env={"PYTHONHASHSEED": seed}) for seed in "12")
    assert first.returncode == 0
    assert hash(first.stdout) == hash(second.stdout)


def test_names_stay_text(tmp_path):
    path = tmp_path / "names.txt"
    path.write_text("[red] -> [/red]\n@external [red] [/red]\n")
    assert "[red] > [/red]" in reactons("decompose", path).stdout


@pytest.mark.parametrize(
    ("content", "options", "words"),
    [
        (None, [], ["net.txt"]),
        ("", [], ["net.txt", "empty"]),
        ("A -> B\nB C\n", [], ["net.txt", "2", "arrow"]),
        ("R1: A -> B\nR1: B -> C\n", [], ["net.txt", "2", "R1"]),
        ('<?xml version="1.0"?>\n<sbml level="3" version="1"><model><listOf', [], ["net.txt", "2"]),
        ("R1: A -> B\n", ["--flux", "flux.csv"], ["flux.csv", "R9"]),
        ("R1: A -> B\n", ["--bound", "R1=1:2"], ["--bound R1=1:2"]),
        ("R1: A -> B\n", ["--bound", "R1=5"], ["--bound R1=5", "two numbers"]),
        ("R1: Glucose -> B\n", ["--external", "B,glucse"], ["glucse", "Near names: Glucose"]),
        ("R1: A -> B\n", ["--flux", "flux.csv", "--no-flux"], ["contradict"]),
    ],
)
def test_bad_input_gets_one_message(tmp_path, content, options, words):
    if content is not None:
        (tmp_path / "net.txt").write_text(content)
    (tmp_path / "flux.csv").write_text("reaction,flux\nR1,1\nR9,2\n")
    run = reactons("decompose", "net.txt", "--json", *options, cwd=tmp_path)
    assert (run.returncode, run.stdout, run.stderr.count("error: ")) == (2, "", 1)
    assert "Traceback" not in run.stderr
    assert all(word in run.stderr for word in words)


def test_a_comma_in_a_name_splits_nothing():
    network = parse_text("C5H10-1,3 + A -> B")
    assert split_names(["A,C5H10-1,3, B", "x"], network) == ["A", "C5H10-1,3", "B", "x"]


@pytest.mark.parametrize("command", _COMMANDS)
def test_help_has_an_example(command):
    assert f"reactons {command}" in " ".join(
        reactons(command, "--help").stdout.partition("Example")[2].split()
    )


def test_version_and_completion():
    assert reactons("--version").stdout == f"reactons {explorer.__version__}\n"
    words = {
        "_REACTONS_COMPLETE": "complete_bash",
        "COMP_WORDS": "reactons decompose --ma",
        "COMP_CWORD": "2",
    }
    assert reactons(env=words).stdout.split() == ["--maximize"]


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_long_work_shows_progress_and_ctrl_c_ends_it():
    path = shared("networks/metabolic/Recon3D.xml.gz")
    command = [sys.executable, "-m", "explorer", "decompose", path, "--basis", "minimal"]
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert process.stderr.readline().endswith("...\n")
        process.send_signal(signal.SIGINT)
        output, errors = process.communicate()
    assert (process.returncode, output) == (-signal.SIGINT, "")
    assert "Traceback" not in errors
