"""Carries bounds up the argument. docs/methods.md proves each rule."""
