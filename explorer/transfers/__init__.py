"""Reactons to partial reactions and transfers. Private: the public names are in `explorer.__all__`."""
