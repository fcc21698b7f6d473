"""Quality management for factories that make elastomeric seismic isolators."""

__version__ = "1.0.0"
