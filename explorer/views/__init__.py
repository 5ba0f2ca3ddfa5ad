"""Tables, figures and exports. Private: the public names are in `explorer.__all__`."""
