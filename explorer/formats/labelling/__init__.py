"""Models of 13C flux analysis, whose reactions say where each carbon goes."""
