"""The release gate, certificates and shipments."""
