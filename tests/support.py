"""What tests share: the real files beside the project, and the command as a process."""

import gc
import io
import os
import signal
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from unittest.mock import patch

import pytest

from explorer.model.errors import ExplorerError

ROOT = Path(__file__).resolve().parents[1]
SHARED = ROOT.parent / "shared"


def shared(relative):
    """Return a file under ../shared. The test skips if it is missing, unless CI should have it."""
    if not (SHARED / relative).exists():
        skip_for_want_of(f"../shared/{relative}")
    return SHARED / relative


def skip_for_want_of(what):
    """Skip a test that lacks its data. With CI set it goes on and fails, unless ONLY_PUBLIC_FILES is too."""
    if not os.environ.get("CI") or os.environ.get("ONLY_PUBLIC_FILES"):
        pytest.skip(f"{what} is missing; `make data` fetches the public files")


def reactons_here(*arguments):
    """Run the command in this process, which is quicker, and in which a crash is an exception."""
    from explorer.cli.app import main

    words = ["reactons", *map(str, arguments)]
    out, err = (io.TextIOWrapper(io.BytesIO(), encoding="utf-8", write_through=True) for _ in range(2))
    interrupt, thresholds, code = signal.getsignal(signal.SIGINT), gc.get_threshold(), 0
    names_flags = ExplorerError.names_flags
    try:
        with patch.object(sys, "argv", words), redirect_stdout(out), redirect_stderr(err):
            main()
    except SystemExit as end:
        code = end.code or 0
    finally:
        signal.signal(signal.SIGINT, interrupt)
        gc.set_threshold(*thresholds)
        ExplorerError.names_flags = names_flags
    return subprocess.CompletedProcess(words, code, *(s.buffer.getvalue().decode() for s in (out, err)))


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
