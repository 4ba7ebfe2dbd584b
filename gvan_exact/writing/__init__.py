"""Results and reports as text, tables and files."""
