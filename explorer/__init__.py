"""Reacton Explorer: see where matter goes in a reaction network."""
