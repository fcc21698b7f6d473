"""Making and labelling isolators."""
