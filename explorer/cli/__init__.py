"""The `reactons` command. Private: the public names are in `explorer.__all__`."""
