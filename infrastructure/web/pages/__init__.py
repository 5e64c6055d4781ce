"""The views. Each reads what the address names, and renders it."""
