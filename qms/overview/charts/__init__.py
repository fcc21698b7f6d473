"""Control charts of each design. They only read."""
