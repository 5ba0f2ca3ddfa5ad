"""States from kinetics: libroadrunner, Cantera or scipy integrate, and the rates become fluxes."""
