"""Finds the cheapest tests that would meet the targets."""
