"""Raw files and issued documents, stored by SHA-256."""
