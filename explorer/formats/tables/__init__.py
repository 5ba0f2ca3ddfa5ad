"""Tables of reactions, molecules and fluxes, and matrices."""
