"""Results as source code, with one file for each language."""
