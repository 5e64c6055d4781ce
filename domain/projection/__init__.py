"""The balance: a product's state, placed on its line by First Fit."""
