"""Bases for `basis=`: the j-th function of one stands in the place of x^j."""

from .systems.bases.bernstein import bernstein
from .systems.bases.chebyshev import chebyshev, chebyshev_u
from .systems.bases.hermite import hermite, hermite_e
from .systems.bases.jacobi import jacobi
from .systems.bases.laguerre import laguerre
from .systems.bases.legendre import legendre
from .systems.bases.monomial import monomial
from .systems.bases.powers import powers
from .systems.bases.products import products, tensor, total_degree
from .systems.bases.recurrence import recurrence

__all__ = [
    "bernstein",
    "chebyshev",
    "chebyshev_u",
    "hermite",
    "hermite_e",
    "jacobi",
    "laguerre",
    "legendre",
    "monomial",
    "powers",
    "products",
    "recurrence",
    "tensor",
    "total_degree",
]
