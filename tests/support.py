"""What tests share: the real files beside the project, and the command as a process."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
SHARED = ROOT.parent / "shared"


def shared(relative):
    """Return a file under ../shared. Without that folder the test skips, except in CI."""
    if not SHARED.is_dir() and not os.environ.get("CI"):
        pytest.skip("../shared is not beside the project")
    return SHARED / relative


def reactons(*arguments, env=None, **options):
    """Run the command in a process of its own, with `env` added to the environment."""
    return subprocess.run(
        [sys.executable, "-m", "explorer", *map(str, arguments)],
        capture_output=True,
        text=True,
        encoding="utf-8",
        env={**os.environ, **(env or {})},
        **{"timeout": 600, **options},
    )
