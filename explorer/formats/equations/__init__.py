"""Formats that give one equation a line."""
