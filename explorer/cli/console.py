"""A command's words: its arguments; results to standard output; progress and warnings to standard error."""

import glob
import json
import os
import sys
import threading
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Annotated, Any, TypeVar

import typer

from explorer.model import progress
from explorer.views.terminal import printable

AsJson = Annotated[bool, typer.Option("--json", help="Print JSON, and nothing else, to standard output.")]

Value = TypeVar("Value")

_QUIET_SECONDS = 1.0


def arguments(typed: Sequence[str], windows: bool = os.name == "nt") -> list[str]:
    """Return the `typed` arguments. On `windows`, whose shells do not, expand `~`, `*` and `?` in paths.

    Typer's own expansion also replaces variables, which makes the PATH of `$path` in a query.
    """
    if not windows or "query" in typed[:1]:
        return list(typed)
    words = []
    for before, word in zip(["", *typed], typed, strict=False):
        path = os.path.expanduser(word)
        pattern = before != "--states" and ("*" in word or "?" in word)
        words += (sorted(glob.glob(path, recursive=True)) if pattern else []) or [path]
    return words


def leave_to_exit(value: Value) -> Value:
    """Return `value`, tied into a cycle, so that the process can end without freeing it piece by piece."""
    cycle: list[object] = [value]
    cycle.append(cycle)
    return value


def print_json(value: Any) -> None:
    """Print a command's result as JSON."""
    import orjson

    try:
        text = orjson.dumps(value)
    except TypeError:  # an integer past 64 bits, which only the slower standard library writes
        text = json.dumps(value).encode()
    sys.stdout.flush()
    sys.stdout.buffer.writelines((text, b"\n"))
    sys.stdout.buffer.flush()


def say(message: str) -> None:
    """Print a remark to standard error."""
    print("\n".join(map(printable, message.split("\n"))), file=sys.stderr, flush=True)


def warn(warnings: Iterable[str]) -> None:
    """Print warnings to standard error."""
    for warning in warnings:
        say(f"warning: {warning}")


@contextmanager
def showing_progress() -> Iterator[None]:
    """Show what the work inside the block reports, once it has taken a second."""
    activity = ["Starting"]
    done = threading.Event()

    def watch() -> None:
        if done.wait(_QUIET_SECONDS):
            return
        if sys.stderr.isatty():
            _spin(activity, done)
        else:
            _log(activity, done)

    watcher = threading.Thread(target=watch, daemon=True)
    with progress.listening(lambda text: activity.__setitem__(0, printable(text))):
        watcher.start()
        try:
            yield
        finally:
            done.set()
            watcher.join()


def _spin(activity: list[str], done: threading.Event) -> None:
    from rich.console import Console
    from rich.live import Live
    from rich.spinner import Spinner
    from rich.text import Text

    class KeepingCursor(Console):
        def show_cursor(self, show: bool = True) -> bool:
            return False  # Ctrl-C ends the process at once, so a hidden cursor would stay hidden

    began, spinner = time.monotonic() - _QUIET_SECONDS, Spinner("dots", style="status.spinner")
    # Results pass through the spinner's console only if they are bound for the terminal anyway.
    with Live(
        spinner,
        console=KeepingCursor(stderr=True),
        auto_refresh=False,
        transient=True,
        redirect_stdout=sys.stdout.isatty(),
    ) as live:
        while not done.is_set():
            spinner.update(text=Text(f"{activity[0]} ({time.monotonic() - began:.0f} s)"))
            live.refresh()
            done.wait(0.1)


def _log(activity: list[str], done: threading.Event) -> None:
    shown = None
    while not done.is_set():
        if activity[0] != shown:
            shown = activity[0]
            say(f"{shown}...")
        done.wait(_QUIET_SECONDS)
