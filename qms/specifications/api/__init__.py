"""The API of specifications and of what the engineer approves with them."""
