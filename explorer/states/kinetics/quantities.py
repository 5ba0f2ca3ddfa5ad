"""Reading what --time and --set are given: numbers with units, windows, and names."""

import math
import re
from collections.abc import Iterable, Mapping
from itertools import pairwise
from typing import Any, NamedTuple

from explorer.model.errors import InputError, NotFoundError
from explorer.model.wording import listing, near, tidy

YEAR = 3.15576e7
SECONDS = {"ns": 1e-9, "us": 1e-6, "µs": 1e-6, "μs": 1e-6, "ms": 1e-3, "s": 1.0, "min": 60.0, "h": 3600.0}
SECONDS |= {"d": 86400.0, "yr": YEAR, "kyr": 1e3 * YEAR, "Myr": 1e6 * YEAR}
PASCALS = {"Pa": 1.0, "kPa": 1e3, "MPa": 1e6, "mbar": 100.0, "bar": 1e5, "atm": 101325.0}
PASCALS |= {"Torr": 101325 / 760}
KELVINS = {"K": 1.0}

MOST_WINDOWS = 1000

_QUANTITY = re.compile(r"([+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)\s*([^\W\d]*)")

Window = tuple[float, float]
"""A start and an end, in the model's unit of time. They are equal for an instant."""


class Clock(NamedTuple):
    """How times are written for the user: in a `unit` that is `size` of the model's own."""

    unit: str = ""
    size: float = 1.0

    @classmethod
    def of(cls, seconds: float | None) -> "Clock":
        """Return the clock of a model whose unit of time is so many `seconds`, or is not known."""
        named = (unit for unit, size in SECONDS.items() if seconds and math.isclose(size, seconds))
        return cls(next(named, ""))

    def show(self, *times: float) -> str:
        """Write a time, or the two ends of a window.

        >>> Clock("ms", 1e-3).show(0, 0.01)
        '0 to 10 ms'
        """
        return f"{' to '.join(f'{time / self.size:.6g}' for time in times)} {self.unit}".strip()

    def phrase(self, window: Window) -> str:
        """Say how the rates of a `window` are taken."""
        start, end = window
        return (
            f"the rates at t = {self.show(end)}"
            if start == end
            else f"the mean over t = {self.show(*window)}"
        )


def read_time(time: str | float, seconds: float | None) -> tuple[list[Window], Clock | None]:
    """Return the windows that `time` asks for, and the clock of its unit, if it has one.

    `seconds` is the length of the model's unit of time, if it says. A unit on one end holds for both.

    >>> read_time("1:3min:2", 60)
    ([(1.0, 2.0), (2.0, 3.0)], Clock(unit='min', size=1.0))
    """
    label = f"--time {time}"
    parts = str(time).split(":")
    if len(parts) > 3:
        raise InputError(f"{label}: write T, A:B or A:B:N, as in 0:10ms:20.")
    ends = [_split(part, label, SECONDS) for part in parts[:2]]
    unit = ends[-1][1] or ends[0][1]
    if unit and not seconds:
        raise InputError(f"{label}: the model does not state its unit of time. Leave out {unit}.")
    sizes = {name: size / (seconds or 1) for name, size in SECONDS.items()} | {"": 1.0}
    start, end = (value * sizes[own or unit] for value, own in (ends[0], ends[-1]))
    if start < 0 or not end < 1e100:
        raise InputError(f"{label}: a time lies between 0, when the run starts, and 1e100.")
    if len(parts) > 1 and end - start <= 1e-9 * end:
        raise InputError(f"{label}: a window must end after it starts.")
    count = parts[2].strip() if len(parts) == 3 else "1"
    if not (re.fullmatch(r"[0-9]{1,9}", count) and 1 <= int(count) <= MOST_WINDOWS):
        raise InputError(f"{label}: the number of windows is a whole number from 1 to {MOST_WINDOWS}.")
    edges = [float(f"{start + (end - start) * i / int(count):.15g}") for i in range(int(count) + 1)]
    return list(pairwise(edges)), Clock(unit, sizes[unit]) if unit else None


def quantity(name: str, value: Any, units: Mapping[str, float] | None = None, least: float = 0.0) -> float:
    """Read the `value` of the setting `name`, which may end in one of `units`, and may not be under `least`.

    >>> quantity("P", "2 bar", PASCALS)
    200000.0
    """
    label = f"--set {name}={value}"
    number, unit = _split(str(value), label, units or {})
    number *= units[unit] if units and unit else 1
    if number < least:
        raise InputError(f"{label}: it must be {'above 0' if 0 < least < 1e-99 else f'at least {least:g}'}.")
    return number


def _split(text: str, label: str, units: Mapping[str, float]) -> tuple[float, str]:
    found = _QUANTITY.fullmatch(tidy(text).strip()[:200])
    if not found or not math.isfinite(float(found[1])):
        raise InputError(f"{label}: {text.strip()!r} is not a finite number.")
    if found[2] and found[2] not in units:
        known = (
            f"The units are {listing((u for u in units if u.isascii()), 20)}." if units else "Leave it out."
        )
        raise InputError(f"{label}: {found[2]!r} is no unit that fits here. {known}")
    return float(found[1]), found[2]


def known_name(text: str, names: Iterable[str], what: str) -> str:
    """Return the one of `names` that `text` is, in any case if that is clear. `what` says what they are."""
    known = list(names)
    fitting = [text] if text in known else [name for name in known if name.casefold() == text.casefold()]
    if len(fitting) == 1:
        return fitting[0]
    raise NotFoundError(
        f"--set: {text!r} is not {what}.{near(text, known) or f' There are {listing(known)}.'}"
    )
