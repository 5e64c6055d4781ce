"""Proofs, searches and repairs. They read no clock: the caller says when to stop."""
