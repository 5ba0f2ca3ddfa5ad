"""The figures, each drawn as SVG from a decomposition."""
