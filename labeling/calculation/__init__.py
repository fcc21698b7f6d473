"""A design calculation's figures and report, from its frozen data."""
