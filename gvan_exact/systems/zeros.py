"""The zeros of a basis's polynomial, as a node family."""

from __future__ import annotations

import numpy as np
from flint import fmpq

from ..fields.equality import sign
from ..fields.exact import exact_field
from ..kernels.exact import kernels_for
from ..support.errors import InputError
from ..values.affine_family import AffineFamily, on_interval
from ..values.numbers import Numbers
from ..values.orthogonal import OrthogonalZeros
from ..values.precision import ARITHMETIC_LOCK
from ..values.roots import RealFamily
from ..values.scalars import from_sympy
from .basis import Basis


def zeros_of(basis: Basis, n: int, ends: Numbers | None) -> RealFamily:
    """Of p_n, with the basis's own interval mapped onto `ends`."""
    return placed(own_zeros(basis, n).fastest(), basis, ends)


def own_zeros(basis: Basis, n: int) -> OrthogonalZeros:
    """In the basis's own variable, with their recurrence."""
    terms = _monic_recurrence(basis, n, parameters_of(basis, n))
    levels, couplings = terms.values[:n], terms.values[n:]
    if not terms.is_real or any(sign(coupling) <= 0 for coupling in couplings):
        raise InputError(
            f"{basis!r} is not orthogonal, so its zeros need not be real and distinct: that takes "
            "a recurrence in which each b_j/a_j is real and each c_j/(a_j·a_{j−1}) is positive"
        )
    if terms.is_rational:
        zeros = OrthogonalZeros(levels, couplings)
    else:
        from ..values.irrational_zeros import IrrationalZeros

        zeros = IrrationalZeros(levels, couplings)
    zeros.pearson = basis.pearson
    return zeros


def placed(zeros: RealFamily, basis: Basis, ends: Numbers | None) -> RealFamily:
    """The same, moved onto `ends`."""
    if origin := parameters_of(basis, zeros.n).origin:  # A float among them asks for floats.
        base, *line = zeros.base_and_map()
        zeros = AffineFamily(base, Numbers(line, origin))
    return zeros if ends is None else on_interval(zeros, ends, basis.own_interval)


def parameters_of(basis: Basis, n: int) -> Numbers:
    """Those that p_0 … p_n need."""
    return (basis.parameters(n + 1) if basis.size is None else None) or Numbers([])


def _monic_recurrence(basis: Basis, n: int, parameters: Numbers) -> Numbers:
    """The n levels and then the n − 1 couplings, as `OrthogonalZeros` takes them."""
    if parameters.is_symbolic:
        raise InputError(f"the zeros of {basis!r} cannot be put in order: give its symbols values")
    field, (constants,) = exact_field(parameters)
    with ARITHMETIC_LOCK:
        if (recurrence := basis.recurrence(kernels_for(field), n, constants)) is None:
            raise InputError(f"{basis!r} is not orthogonal: it has no three-term recurrence")
        a, b, c = recurrence
        terms = np.concatenate([-b / a, c[1:] / (a[1:] * a[:-1])])
        return Numbers(t if isinstance(t, fmpq) else from_sympy(field.expression(t)) for t in terms)
