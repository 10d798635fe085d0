"""The YAML of the gsn2x tool: a map of id to element, with an optional `module` header."""
