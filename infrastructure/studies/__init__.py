"""Questions about a line that store nothing, answered once for terminals, pages and reports."""
