"""Tables and lines for the terminal, in which users' text is never markup or a control code."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction

from explorer.model.numbers import percent, show

_COLUMNS = 6
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def printable(text: str) -> str:
    r"""Spell out the characters that a terminal would obey.

    >>> print(printable("\x1b[31mred"))
    \x1b[31mred
    """
    return _CONTROL.sub(lambda found: ascii(found[0])[1:-1], text)


def print_line(text: str = "") -> None:
    """Print one line of a result."""
    print(printable(text))


def print_table(columns: Sequence[str], rows: Iterable[Sequence[object]], title: str | None = None) -> None:
    """Print a table. Columns of numbers and percentages stand to the right, and long cells fold."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    cells = [[_cell(value) for value in row] for row in rows]
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for index, column in enumerate(columns):
        numeric = all(re.fullmatch(r"([-<]?\d[\d.,e+-]*%?)?", row[index]) for row in cells)
        table.add_column(Text(printable(column)), justify="right" if numeric else "left", overflow="fold")
    for row in cells:
        table.add_row(*map(Text, row))
    console = Console()
    if not console.is_terminal:
        console.width = max(console.width, 120)
    if title:
        console.print(Text(printable(title), style="bold"))
    with console.capture() as drawn:
        console.print(table)
    print("\n".join(line.rstrip() for line in drawn.get().splitlines()))


def print_across(
    title: str, states: Mapping[str, Mapping[str, float]], top: int, write: Callable[[float], str] = percent
) -> None:
    """Print the `top` largest of some named values with a column for each state, and their range.

    With more states than fit across a page, each state gets a row instead.
    """
    names = dict.fromkeys(name for values in states.values() for name in values)
    rows = {name: [values.get(name, 0.0) for values in states.values()] for name in names}
    shown = sorted(rows, key=lambda name: -round(max(rows[name]), 12))[:top]
    table = [["", *states, "range"]]
    for name in shown:
        low, high = write(min(rows[name])), write(max(rows[name]))
        table.append([name, *map(write, rows[name]), low if low == high else f"{low} to {high}"])
    if shown:
        head, *body = table if len(states) <= _COLUMNS else map(list, zip(*table, strict=True))
        print_line()
        print_table(head, body, title)
    print_rest(len(rows), top)


def print_rest(total: int, shown: int) -> None:
    """Say how many rows were left out, if any."""
    if total > shown:
        print_line(f"... and {total - shown:,} more (--top N, or --json for all)")


def _cell(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, (int, float, Fraction)):
        return show(value, 5)
    if isinstance(value, (list, tuple)):
        return ", ".join(map(_cell, value))
    return printable(str(value))
