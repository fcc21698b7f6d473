"""Routine compression and shear tests."""
