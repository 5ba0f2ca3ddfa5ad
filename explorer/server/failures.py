"""Say in plain words why Neo4j did not start, from what it logged."""

import re
from pathlib import Path

from explorer.server.files import full_disk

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


def explain(logged: str, home: Path, log: Path) -> str:
    """Return the message for a start that failed."""
    if _DISK_FULL.search(logged):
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
    else:
        cause = "It ended without a reason, as it does when the system kills it for lack of memory."
    return f"The local Neo4j did not start. {cause} Its log is {log}"
