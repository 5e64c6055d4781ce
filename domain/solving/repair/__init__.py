"""Local search for a feasible line that moves as few tasks as it can."""
