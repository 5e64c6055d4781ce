"""Edits, as the user asks for them. Each one validates itself against a state and gives events."""
