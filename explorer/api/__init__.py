"""Puts the steps together for Python users. Private: the public names are in `explorer.__all__`."""
