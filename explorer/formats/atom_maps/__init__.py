"""Known transfers and atom maps."""
