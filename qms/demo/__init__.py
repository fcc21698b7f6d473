"""A sample factory, made through the real services and jobs."""
