"""What is typed or pasted into the Product view's table, from its text to one change."""
