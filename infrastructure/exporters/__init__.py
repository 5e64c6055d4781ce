"""Writing products and histories for other programs."""
