"""The stored graph in formats that other programs read."""
