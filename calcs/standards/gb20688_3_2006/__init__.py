"""GB 20688.3-2006: its tables and rules."""
