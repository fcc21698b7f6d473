"""A design revision in a project: its verification, type tests and approvals."""
