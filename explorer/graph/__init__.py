"""Decomposition to Neo4j, and queries. Private: the public names are in `explorer.__all__`."""
