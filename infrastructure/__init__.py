"""Stores, files, reports, the solver and the workbench."""
