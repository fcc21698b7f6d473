"""Projects, their terms and their outside members."""
