"""Reading and writing files: one place for each format."""
