"""Slow work: a database row first, then a Celery task."""
