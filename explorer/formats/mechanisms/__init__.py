"""Kinetic mechanisms of flames, air and space, and rule-based networks."""
