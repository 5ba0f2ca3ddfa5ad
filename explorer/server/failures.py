"""Say in plain words why Neo4j did not start, from what it logged."""

import re
import shutil
from pathlib import Path

from explorer.server.files import full_disk

_NO_ROOM_TO_LOG = 1_000_000
_PORT_TAKEN = re.compile(r"BindException|already in use")
_DISK_FULL = re.compile(r"No space left on device|not enough space on the disk|Disk quota exceeded")
_HEAP_TOO_SMALL = re.compile(r"OutOfMemoryError: Java heap|Too small (maximum|initial) heap|Invalid maximum")
_MEMORY_SHORT = re.compile(
    r"OutOfMemoryError|insufficient memory|Could not (reserve|allocate)|Cannot allocate memory"
    r"|exceeds physical memory|Failed to (reserve|allocate)"
)
_CAUSE = re.compile(r"^(?:Caused by: [\w.$]+: |.* ERROR +|Error:? )(.+)$", re.MULTILINE)


def port_was_taken(logged: str) -> bool:
    """Whether another program took a port between our look at it and Neo4j's."""
    return bool(_PORT_TAKEN.search(logged))


def has_started(logged: str) -> bool:
    """Whether Neo4j holds its ports, which it says even when its database could not be opened."""
    return " Started." in logged


def read_log(log: Path) -> str:
    """Return a log's text, or nothing if there is none."""
    try:
        return log.read_text(encoding="utf-8", errors="replace")
    except FileNotFoundError:
        return ""


def explain(log: Path, home: Path) -> str:
    """Return the message for a start that failed, from the `log` of what Java printed."""
    logged = read_log(log)
    unopened = has_started(logged) and " Stopped." in logged
    if unopened:
        log = log.with_name("debug.log")
        logged += read_log(log).rpartition("Failed to start Database")[2]
    if _DISK_FULL.search(logged) or shutil.disk_usage(home).free < _NO_ROOM_TO_LOG:
        cause = full_disk(home, "REACTONS_HOME")
    elif _HEAP_TOO_SMALL.search(logged):
        cause = "It was given too little memory. Set REACTONS_HEAP to 1g or more."
    elif _MEMORY_SHORT.search(logged):
        cause = (
            "This machine has too little memory for it. "
            "Close other programs, or set REACTONS_HEAP to a smaller size, such as 1g."
        )
    elif causes := _CAUSE.findall(logged):
        cause = f"It says: {causes[-1].strip().rstrip('.')[:300]}."
        if unopened:
            cause = (
                f"Its store cannot be opened, and is left as it is. {cause} To begin with an empty one, move "
                f"{log.parents[1] / 'data'} away, and load your files again."
            )
    else:
        cause = "It ended without a reason, as it does when the system kills it for lack of memory."
    return f"The local Neo4j did not start. {cause} Its log is {log}"
