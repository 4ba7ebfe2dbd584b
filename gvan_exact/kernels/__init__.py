"""The kernels: the polynomial and matrix operations that every answer is computed with.

`generic.Kernels` states each formula for any field. Its subclasses compute the same things faster,
with FLINT, or more narrowly, on balls. `words` calls the C code that works in machine words.

A cost counts arithmetic operations on N nodes, whatever the length of the numbers. M(N) is the cost
of one product of polynomials of degree N. The docstrings cite these sources:

    Björck and Pereyra (1970), Solution of Vandermonde systems of equations, Math. Comp. 24.
    Berrut and Trefethen (2004), Barycentric Lagrange interpolation, SIAM Review 46.
    von zur Gathen and Gerhard, Modern Computer Algebra.
    Golub and Van Loan, Matrix Computations.
    Harvey (2014), Faster arithmetic for number-theoretic transforms, J. Symbolic Comput. 60.
    Knuth, The Art of Computer Programming, volume 2.
    Peters and Wilkinson (1971), Practical problems arising in the solution of polynomial
        equations, J. Inst. Math. Appl. 8.
    Traub (1966), Associated polynomials and uniform methods for the solution of linear problems,
        SIAM Review 8.
"""
