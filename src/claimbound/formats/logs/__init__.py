"""Counts a test log. A miscounted failure is the worst fault here, so any doubt is an error."""
