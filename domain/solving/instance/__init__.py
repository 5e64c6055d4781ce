"""A product, compiled once for the proofs, the search, the repair and CP-SAT."""
