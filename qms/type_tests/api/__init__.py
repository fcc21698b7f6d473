"""The API of type testing."""
