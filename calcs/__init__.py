"""Engineering for elastomeric isolators, with no Django and no I/O."""
