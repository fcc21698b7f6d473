"""The `qms` program."""
