"""Choosing reactons among the conservation laws."""
