"""Making a product of sheets that people laid out their own way."""
