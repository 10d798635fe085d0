"""Proofs that the separate package `claimcheck` can check."""
