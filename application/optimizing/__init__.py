"""Asking an optimiser for better lines."""
