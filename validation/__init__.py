"""Experiments that use only the public API of gvan_exact."""
