"""What a product is made of: tasks, times, precedences and stations."""
