"""Cut sets: the smallest sets of parts and doubts whose loss fails a claim."""
