"""Nonconformances, their dispositions and scrapping."""
