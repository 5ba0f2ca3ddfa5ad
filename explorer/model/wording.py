"""Phrases that messages share."""

import difflib
from collections.abc import Iterable


def listing(items: Iterable[str], most: int = 8) -> str:
    """List some things, and count the rest.

    >>> listing("abcde", most=3)
    'a, b, c and 2 more'
    """
    names = list(items)
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if len(names) > most else "")


def counted(n: int, noun: str) -> str:
    """Count a noun that takes an s in the plural.

    >>> counted(1, "reaction"), counted(2802, "reaction")
    ('1 reaction', '2,802 reactions')
    """
    return f"{n:,} {noun}{'' if n == 1 else 's'}"


def near(text: str, names: Iterable[str]) -> str:
    """Return a sentence that offers the names most like `text`, or nothing.

    >>> near("glucoze", ["Glucose", "ATP"])
    ' Near names: Glucose.'
    """
    spelled = {name.casefold(): name for name in names}
    key = text.casefold()
    close = difflib.get_close_matches(key, spelled, n=5, cutoff=0.6)
    close += sorted((name for name in spelled if key in name and name not in close), key=len)[:3]
    return f" Near names: {', '.join(spelled[name] for name in close)}." if close else ""
