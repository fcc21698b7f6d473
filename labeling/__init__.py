"""Labels and the PDF renderer, from frozen plain data."""
