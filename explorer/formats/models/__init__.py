"""SBML, and the files and objects of constraint-based models."""
