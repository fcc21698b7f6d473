"""ISO 22762-3:2010: its tables and rules."""
