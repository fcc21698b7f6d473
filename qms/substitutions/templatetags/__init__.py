"""Template tags that show substitutions."""
