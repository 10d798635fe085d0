"""Draws the argument. Shapes are sized and drawn here, and placed by Graphviz."""
