"""The fluxes of a state: given, optimal, unique or kinetic."""
