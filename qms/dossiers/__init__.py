"""The handover of a project or a shipment."""
