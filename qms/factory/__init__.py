"""The manufacturer's own settings."""
