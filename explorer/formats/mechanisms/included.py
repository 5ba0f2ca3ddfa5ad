"""Opens the files that a model draws on, which must lie in its folder or below it."""

from pathlib import Path

from explorer.formats.decoding import limits
from explorer.formats.decoding.problems import EntryError, quoted
from explorer.formats.decoding.source import Source

_MOST = 1000


class Included:
    """The files that the file `top` includes, directly or through others."""

    def __init__(self, top: Source) -> None:
        self._top = top
        self._bytes = len(top.data)
        self._count = 0

    def find(self, name: str, parent: Source) -> Path | None:
        """Return the file that `parent` calls `name`, if it is there. One outside is an EntryError."""
        if self._top.path is None or parent.path is None:
            return None
        try:
            path = (parent.path.parent / name.replace("\\", "/")).resolve()
            if not path.is_relative_to(self._top.path.parent.resolve()) or ":" in name:
                raise EntryError(f"{quoted(name)} lies outside the folder of {self._top.name}: copy it there")
            return path if path.is_file() else None
        except (OSError, RuntimeError):
            return None

    def open(self, name: str, chain: list[Source]) -> Source:
        """Open the file that the last of `chain` calls `name`. Each file of `chain` includes the next.

        Raises EntryError if it is missing, lies outside the folder, closes a loop or passes a limit.
        """
        path = self.find(name, chain[-1])
        if path is None:
            raise EntryError(f"it draws on {quoted(name)}, which was not found: put it in this file's folder")
        if any(source.path and source.path.resolve() == path for source in chain):
            names = " > ".join([*(source.name for source in chain), path.name])
            raise EntryError(f"the files include each other in a loop: {names}")
        if len(chain) > limits.NESTING:
            raise EntryError(limits.TOO_DEEP)
        source = Source.open(path, encoding=self._top.encoding)
        source.warnings = self._top.warnings
        self._bytes += len(source.data)
        self._count += 1
        if self._bytes > limits.BYTES or self._count > _MOST:
            limit = f"{_MOST:,} files or {limits.BYTES // 10**6} MB"
            raise self._top.problems.fatal(None, f"it includes more than the limit of {limit}")
        return source
