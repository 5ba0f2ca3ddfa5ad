"""Writing results so that a failure leaves what was there."""

import os
import secrets
import shutil
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from explorer.model.errors import InputError


def check_writable(path: Path, *, folder: bool = False) -> None:
    """Refuse, before any long work, a file or a folder that plainly cannot be written."""
    try:
        real = Path(os.path.realpath(path))
        home = real if folder and real.exists() else real.parent
        if real.exists() and not (real.is_dir() if folder else real.is_file()):
            cause = (
                "it is a folder" if real.is_dir() else f"it is not a {'folder' if folder else 'plain file'}"
            )
        elif not home.is_dir():
            cause = f"there is no folder {path.parent}"
        elif not os.access(home, os.W_OK | os.X_OK):
            cause = f"you may not write in the folder {home}"
        elif real.exists() and not os.access(real, os.W_OK):
            cause = "it is read-only"
        else:
            return
    except (OSError, ValueError) as error:
        cause = _cause(error)
    raise InputError(f"Cannot write {path}: {cause}.")


def write_files(contents: Mapping[Path, bytes]) -> None:
    """Write every file under a passing name, and only then give each its own. Links and modes are kept."""
    staged: dict[Path, Path] = {}
    try:
        for path, content in contents.items():
            real = Path(os.path.realpath(path))
            staged[path] = real.with_name(f".reactons-{secrets.token_hex(6)}.part")
            with staged[path].open("xb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            if real.exists():
                shutil.copymode(real, staged[path])
        for path, part in staged.items():
            part.replace(os.path.realpath(path))
    except OSError as error:
        raise InputError(f"Cannot write {path}: {_cause(error)}.") from error
    finally:
        for part in staged.values():
            with suppress(OSError):
                part.unlink()


def _cause(error: Exception) -> str:
    return str(getattr(error, "strerror", None) or error).lower()
