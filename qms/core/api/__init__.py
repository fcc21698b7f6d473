"""The conventions of the API."""
