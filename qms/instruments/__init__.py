"""Gauges, rigs and testing machines, their calibrations, and the records that they touched."""
