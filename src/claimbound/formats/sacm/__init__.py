"""SACM 2.x XML."""
