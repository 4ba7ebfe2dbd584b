"""A file becomes a table of cells, and the table becomes numbers."""
