"""Template tags that show specifications."""
