"""What an import decides, whatever the file's format."""
