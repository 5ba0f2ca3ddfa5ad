"""Release 1.0 itself, taken from the history, for the tests of what must keep working."""

import io
import os
import subprocess
import sys
import tarfile

import pytest

from tests.support import ROOT

COMMIT = "7050e54"


def unpack(folder):
    """Put the release's files into a folder, and return a function that runs Python on them."""
    archive = subprocess.run(["git", "archive", COMMIT, "explorer", "cypher"], cwd=ROOT, capture_output=True)
    if archive.returncode and not os.environ.get("CI"):
        pytest.skip(f"this copy has no commit {COMMIT}")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")

    def run(*arguments, env=None):
        done = subprocess.run(
            [sys.executable, *map(str, arguments)],
            cwd=folder,
            capture_output=True,
            encoding="utf-8",
            env={**os.environ, **(env or {}), "PYTHONPATH": str(folder)},
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    assert run("-m", "explorer", "--version").strip() == "reactons 1.0.0"
    return run
