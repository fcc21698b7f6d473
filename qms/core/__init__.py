"""What every app shares: actors, refusals, validation, and the bases of pages and API."""
