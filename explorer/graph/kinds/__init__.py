"""Every kind of node and edge that is stored, by topic. `graph/registry.py` gathers them.

A module declares its kinds as constants. It may define `structure_tables(decomposition)` for what holds in
every state, and `state_tables(decomposition)` for what belongs to one.
"""
