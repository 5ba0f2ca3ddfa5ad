"""Where a command's words go: results to standard output; progress and warnings to standard error."""

import json
import sys
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Annotated, Any

import typer

from explorer.model import progress
from explorer.views.terminal import printable

AsJson = Annotated[bool, typer.Option("--json", help="Print JSON, and nothing else, to standard output.")]

_QUIET_SECONDS = 1.0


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
    activity = ["Working"]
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
    from rich.text import Text

    with Console(stderr=True).status(Text(activity[0])) as status:
        while not done.wait(0.1):
            status.update(Text(activity[0]))


def _log(activity: list[str], done: threading.Event) -> None:
    shown = None
    while not done.is_set():
        if activity[0] != shown:
            shown = activity[0]
            say(f"{shown}...")
        done.wait(_QUIET_SECONDS)
