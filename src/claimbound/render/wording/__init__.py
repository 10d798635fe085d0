"""Turns results into sentences and tables."""
