"""Tags for the templates of the kinds of approval."""
