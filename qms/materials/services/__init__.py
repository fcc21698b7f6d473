"""Writes of materials, by subject."""
