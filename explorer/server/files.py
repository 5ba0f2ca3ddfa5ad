"""Files that several commands may want at once, on a disk that may be full."""

import errno
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from explorer.model import progress
from explorer.model.errors import ServerError


def write_private(path: Path, text: str) -> None:
    """Write a file that only this user can read, so that others find all of it or none."""
    draft = path.with_name(f"{path.name}.{os.getpid()}.new")
    try:
        with open(
            draft, "w", encoding="utf-8", opener=lambda name, flags: os.open(name, flags, 0o600)
        ) as file:
            file.write(text)
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, path)
    finally:
        draft.unlink(missing_ok=True)


@contextmanager
def holding(path: Path, waiting: str) -> Iterator[None]:
    """Hold a lock between processes, which the system frees when its holder dies. Report any wait."""
    from filelock import FileLock, Timeout

    lock = FileLock(path)
    try:
        lock.acquire(timeout=0)
    except Timeout:
        progress.report(waiting)
        lock.acquire()
    try:
        yield
    finally:
        lock.release()


def need_room(folder: Path, size: int, purpose: str, variable: str) -> None:
    """Refuse to go on unless `size` bytes are free in `folder`, which the environment `variable` can move."""
    free = shutil.disk_usage(folder).free
    if free < size:
        raise ServerError(
            f"The disk is too full {purpose}: {folder} has {free / 1e6:,.0f} MB free, and needs "
            f"{size / 1e6:,.0f} MB. Free some space, or set {variable} to a folder on another disk."
        )


@contextmanager
def plain_disk_errors(folder: Path, variable: str) -> Iterator[None]:
    """Turn a failure to use `folder`, which the environment `variable` can move, into a ServerError."""
    try:
        yield
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT):
            raise ServerError(full_disk(folder, variable)) from error
        raise ServerError(
            f"Cannot use {error.filename or folder}: {error.strerror or error}. "
            f"Set {variable} to a folder that you can write to."
        ) from error


def full_disk(folder: Path, variable: str) -> str:
    """Say that a disk is full, and what to do."""
    return f"The disk that holds {folder} is full. Free some space, or set {variable} to a folder on another."
