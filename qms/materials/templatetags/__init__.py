"""Materials as the engineer is shown them."""
