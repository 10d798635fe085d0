"""The case: its models, its graph, and the checks that make it safe to evaluate."""
