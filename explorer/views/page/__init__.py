"""The HTML page: every figure of a network in one file that needs no connection."""
