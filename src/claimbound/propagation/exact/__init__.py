"""Exact values, for gates whose shared parts are reached only through independent gates."""
