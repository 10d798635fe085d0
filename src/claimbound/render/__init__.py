"""Shows results. Nothing here computes one."""
