"""The local Neo4j. Private: the public names are in `explorer.__all__`."""
