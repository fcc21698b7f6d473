"""Orders, their lines and the isolators issued for them."""
