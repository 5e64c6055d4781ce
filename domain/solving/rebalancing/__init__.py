"""The line of a given size that moves the fewest tasks, searched for outwards from today's."""
