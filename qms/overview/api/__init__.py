"""The API's views that draw on many apps."""
