"""The published algorithms over any backend, and their registry.

An algorithm works on NumPy arrays of elements, and knows its backend only as a `Ring`. It checks
nothing, and rounds exactly as its formula says.
"""
