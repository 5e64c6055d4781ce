"""The search for the best line."""
