"""File to Network. Private: the public names are in `explorer.__all__`."""
