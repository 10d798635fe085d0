"""Builds concrete worlds that satisfy a case, and works out their true figures by enumeration.

It reads a case as plain data, imports nothing from claimbound, and assumes only what docs/methods.md
states.
"""
