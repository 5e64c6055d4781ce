"""From a sheet's cells to a product. `book.py` holds the steps, in order."""
