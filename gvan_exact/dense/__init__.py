"""The rank and the singular values of V, which take O(N³) operations in any basis."""
