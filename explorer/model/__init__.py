"""Frozen values and the errors. Private: the public names are in `explorer.__all__`."""
