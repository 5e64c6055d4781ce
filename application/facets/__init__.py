"""The use cases of a `Workspace`, by theme. It inherits them all."""
