"""One file a rule. Each says why it is safe, and docs/methods.md proves it."""
