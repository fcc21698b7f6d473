"""Accounts, their roles and API tokens."""
