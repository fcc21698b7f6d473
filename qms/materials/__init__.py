"""Compounds, their batches and correction curves, and steel."""
