"""Lots, their random draws and their acceptance."""
