"""Records from spreadsheets."""
