"""Panels that the pages of lower apps show."""
