"""Reliability growth: fits models to a history of failures, and judges how they have predicted."""
