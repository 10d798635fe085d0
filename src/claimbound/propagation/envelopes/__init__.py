"""Envelopes: bounds on the doubt in every claim about a part, and the ways to combine them.

Every array here has one row for each level or atom. It has one column if it is the same at all the
points of a sweep, and otherwise a column for each point.
"""
