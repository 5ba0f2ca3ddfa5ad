"""Steady state to linear fluxes, cycles and fates. Private: the public names are in `explorer.__all__`."""
