"""How large a file may be. Human-GEM, the largest model in common use, is a tenth of each limit or less."""

BYTES = 500_000_000
"""The size of a file, and of what it unpacks to."""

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
