"""Pages and endpoints that span the other apps: work lists, projects and isolators."""
