"""Sets sentences and tables for the terminal, HTML, PDF and Word."""
