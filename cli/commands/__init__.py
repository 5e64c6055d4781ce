"""One module for each area of commands. `cli.main` loads only the one that is asked for."""
