"""Progress on a real terminal, and the arguments that a shell on Windows leaves to us."""

import os
import signal
import subprocess
import sys

import pytest

from explorer.cli.console import arguments
from tests.support import ROOT

WORK = """
import signal, sys
from explorer.cli import console
from explorer.model import progress

signal.signal(signal.SIGINT, signal.SIG_DFL)
console._QUIET_SECONDS = 0
with console.showing_progress():
    progress.report("Finding the reactons")
    sys.stdin.readline()
    print("a result")
"""


@pytest.mark.skipif(os.name == "nt", reason="needs a pseudo-terminal")
@pytest.mark.parametrize("interrupted", [False, True])
def test_the_spinner_leaves_standard_output_and_the_cursor_alone(interrupted):
    screen, terminal = os.openpty()
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": terminal}
    with (
        subprocess.Popen([sys.executable, "-c", WORK], cwd=ROOT, env={"TERM": "xterm"}, **pipes) as child,
        open(screen, "rb", buffering=0) as shown,
    ):
        os.close(terminal)
        seen = b""
        while b"Finding the reactons (" not in seen:
            seen += shown.read(1000)
        if interrupted:
            child.send_signal(signal.SIGINT)
        assert child.communicate(b"\n")[0] == (b"" if interrupted else b"a result\n")
    assert b"\x1b[?25l" not in seen  # which hides the cursor


def test_on_windows_files_are_expanded_and_variables_never(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("path", "elsewhere")
    for name in ("b.xml", "a.xml", "glce"):
        (tmp_path / name).touch()
    assert arguments(["load", "*.xml", "*.json"], windows=True) == ["load", "a.xml", "b.xml", "*.json"]
    assert arguments(["load", "*.xml"], windows=False) == ["load", "*.xml"]
    for typed in (
        ["query", "--cypher", "RETURN $path", "-p", "*"],
        ["trace", "C", "--from", "glc[e]", "--to", "$path", "--states", "*"],
    ):
        assert arguments(typed, windows=True) == typed
