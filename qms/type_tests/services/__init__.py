"""The writes of type testing."""
