"""The rank and the singular values of V, which take O(N³) operations in any basis.

The theorems of Weyl, Ostrowski and Sylvester are in Horn and Johnson, Matrix Analysis, chapter 4.
Householder's reduction and the QL iteration are in Parlett, The Symmetric Eigenvalue Problem.
"""
