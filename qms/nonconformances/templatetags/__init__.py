"""Tags for concessions, and for the pages of what a nonconformance is about."""
