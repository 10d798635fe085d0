"""Counts a test log, and accounts for every column, row and sheet of it."""
