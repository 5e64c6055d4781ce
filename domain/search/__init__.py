"""The search for the best line. It reads no clock: the caller says when to stop."""
