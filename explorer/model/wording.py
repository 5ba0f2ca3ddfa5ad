"""Phrases that messages share, and plain spellings of what people type."""

import difflib
from collections.abc import Iterable

_TYPOGRAPHY = {
    **dict.fromkeys("\u00a0\u2002\u2003\u2007\u2009\u200a\u202f\u3000", " "),
    **dict.fromkeys("\u2010\u2011\u2012\u2013\u2212\uff0d", "-"),
    **dict.fromkeys("\u00ad\u200b\u200e\u200f\u2060\ufeff", ""),
    **{chr(ord(plain) + 0xFEE0): plain for plain in "+0123456789"},  # full width
}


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


def tidy(text: str) -> str:
    """Replace typographic spaces and minus signs by plain ones, and drop invisible characters.

    >>> tidy("OH\u2212\u00a0+ H+")
    'OH- + H+'
    """
    if not text.isascii():
        for fancy, plain in _TYPOGRAPHY.items():
            text = text.replace(fancy, plain)
    return text
