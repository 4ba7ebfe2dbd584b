"""Lossless reading of values and of number text."""
