"""The history as plain tables."""
