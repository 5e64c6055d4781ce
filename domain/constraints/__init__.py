"""The kinds of constraint, one module each, and their registry."""
