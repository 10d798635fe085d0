"""Plots, drawn with matplotlib. Nothing is told by colour alone."""
