"""Units launched down a balanced line: in which order, and how much help they need."""
