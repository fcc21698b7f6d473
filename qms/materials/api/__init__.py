"""The API of materials, by subject."""
