"""Lower bounds: quick proofs that a question has no answer."""
