"""Changes, and how states are compared and merged."""
