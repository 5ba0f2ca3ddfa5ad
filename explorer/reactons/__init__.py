"""Network to reactons. Private: the public names are in `explorer.__all__`."""
