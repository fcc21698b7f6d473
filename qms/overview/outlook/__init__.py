"""What blocks the coming deliveries, and first-pass yield."""
