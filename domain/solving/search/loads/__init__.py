"""The ways to fill the next position of a part-built line."""
