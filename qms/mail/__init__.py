"""Mail to the people whose turn it is."""
