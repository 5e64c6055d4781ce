"""Storing changes, and reading them back."""
