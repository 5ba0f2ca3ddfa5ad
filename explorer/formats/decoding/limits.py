"""How large a file may be. Human-GEM, the largest model in common use, is well inside each limit."""

BYTES = 500_000_000
"""The size of a file, and of what it unpacks to."""

PACKING = 250
"""How many times its size a file may unpack to, beyond the first 50 MB. Models reach about 30."""

ENTRIES = 10_000_000
"""Lines, XML tags, JSON or YAML values, and cells of a table."""

LINE = 1_000_000
"""Characters on one line, in the formats that are read line by line."""

NESTING = 100
"""Levels of XML, JSON or YAML, and of the definitions behind a computed coefficient."""

DIGITS = 100
"""Digits in a number. No number is above 10^DIGITS, and no coefficient below 10^-DIGITS."""

PROBLEMS = 20
"""Problems reported in one run. Reading stops at the next."""

TOO_LARGE = f"it unpacks to more than the limit of {BYTES // 10**6} MB"
TOO_DEEP = f"it is nested deeper than the limit of {NESTING} levels"
