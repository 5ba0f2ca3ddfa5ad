"""Collects what is wrong with a file, so that one run reports it all."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from explorer.formats.decoding import limits
from explorer.model.errors import FormatError


class LateLine:
    """A line whose number is costly to find, so that `find` is called only when a message needs it."""

    __slots__ = ("_find",)

    def __init__(self, find: Callable[[], int]) -> None:
        self._find = find

    def __str__(self) -> str:
        return f"line {self._find()}"


Place = int | str | LateLine | None
"""A line number, a phrase such as "sheet RXNS, cell D7", or None for the file as a whole."""


class EntryError(ValueError):
    """One entry cannot be read. Whoever catches it knows the file and the place."""


def quoted(text: object, most: int = 80) -> str:
    """Quote an entry for a message: cut short, and with control characters made visible.

    >>> quoted("A + B", most=3)
    "'A +...'"
    """
    entry = str(text)
    return repr(entry if len(entry) <= most else entry[:most] + "...")


class Problems:
    """The problems found so far in the file called `name`."""

    def __init__(self, name: str) -> None:
        self.name = name
        self._found: list[str] = []

    def located(self, place: Place, message: str) -> str:
        """Put the file and the place before a message."""
        where = f"line {place}" if isinstance(place, int) else place
        return f"{self.name}, {where}: {message}" if where else f"{self.name}: {message}"

    def add(self, place: Place, message: str) -> None:
        """Note a problem and go on, unless there are too many."""
        if len(self._found) == limits.PROBLEMS:
            raise self.fatal(None, f"reading stopped after {limits.PROBLEMS} problems")
        self._found.append(self.located(place, message))

    @contextmanager
    def at(self, place: Place, subject: str = "") -> Iterator[None]:
        """Note an EntryError raised inside the block, and go on after the block."""
        try:
            yield
        except EntryError as error:
            self.add(place, f"{subject}: {error}" if subject else str(error))

    def fatal(self, place: Place, message: str) -> FormatError:
        """Return the error for a problem that ends the reading, after those found before it."""
        return FormatError("\n".join([*self._found, self.located(place, message)]))

    def check(self) -> None:
        """Raise FormatError if there is any problem."""
        if self._found:
            raise FormatError("\n".join(self._found))
