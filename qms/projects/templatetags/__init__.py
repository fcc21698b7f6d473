"""Template tags that show a project's invitations."""
