"""YAML as text: its reader, and the slips that it would hide."""
