"""The plumbing that the formats share."""
