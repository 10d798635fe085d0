"""The what-if page: a thin shell that does no mathematics of its own."""
