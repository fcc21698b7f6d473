"""Dimensions and appearance."""
