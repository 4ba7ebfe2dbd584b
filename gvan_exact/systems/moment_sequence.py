"""A list of moments in a basis, and the polynomial of its nodes: on balls, or exactly."""

from __future__ import annotations

from typing import Any, NamedTuple

import flint
import numpy as np
from flint import acb, acb_poly, arb

from ..fields.field import Field
from ..kernels.balls import BallKernels
from ..kernels.generic import Kernels
from ..kernels.hankel import chebyshev_algorithm, power_moments
from ..proof.inputs import Given, Input, Inputs, Role
from ..support.errors import InputError, SingularError
from ..values.isolation import isolate, positions_in, sorting
from ..values.numbers import Numbers
from ..values.orthogonal import JacobiSpectrum, orthogonal_polynomials
from ..values.precision import ARITHMETIC_LOCK, refine
from ..values.scalars import from_sympy, to_sympy
from .basis import Basis, ThreeTerm
from .operator import Operator
from .system import System

_BITS_A_MOMENT = 8  # Chebyshev's algorithm and Horner's rule lose about so many.
_FIRST_BITS = 400  # With that, the first pass serves most requests too.


class MomentSequence:
    """The numbers Σ w_i·p_k(x_i) for k = 0, 1, …, where p_k is function k of the basis."""

    def __init__(self, moments: Numbers, basis: Basis) -> None:
        if not isinstance(basis, ThreeTerm):
            raise InputError(f"{basis!r} has no three-term recurrence, which moments need")
        self.moments, self._system = moments, System(moments, basis, argument="moments")
        self.inputs = Inputs(
            **self._system.inputs.by_name | {"nodes": Input(moments, Role.OTHER, "moments")}
        )
        self.first_bits = _FIRST_BITS + _BITS_A_MOMENT * len(moments)

    def in_powers(
        self, kernels: Kernels, given: Given, sums: np.ndarray | None = None
    ) -> np.ndarray:
        """The moments of the powers of x. `sums` may stand in for the given moments."""
        sums = given["nodes"] if sums is None else sums
        if self._system.is_monomial:
            return sums
        operator = Operator(self._system, kernels, given)
        if (recurrence := operator.recurrence()) is None:
            raise SingularError(f"{self._system.basis!r} has no recurrence in {kernels.field!r}")
        return power_moments(
            sums if operator.scales is None else sums / operator.scales, *recurrence
        )

    def in_exact_field(self) -> tuple[Field, Given]:
        """Sines and cosines of several angles are written with exp, which shows their relations."""
        if self.moments.is_rational:
            return self.inputs.in_exact_field()
        import sympy

        waves = (sympy.sin, sympy.cos, sympy.sinh, sympy.cosh)
        with ARITHMETIC_LOCK:
            values = list(map(to_sympy, self.moments.values))
            if len({wave.args for value in values for wave in value.atoms(*waves)}) > 1:
                values = [value.rewrite(waves, sympy.exp) for value in values]
        rewritten = Numbers(map(from_sympy, values))
        return Inputs(**self.inputs.by_name | {"nodes": rewritten}).in_exact_field()

    def recurrence(self) -> MonicRecurrence | None:
        """At the working precision; `None` unless each leading minor is proved nonzero."""
        kernels = BallKernels(flint.ctx.prec, self.inputs.is_real)
        found = chebyshev_algorithm(self.in_powers(kernels, self.inputs.loaded(kernels.load)))
        return found and MonicRecurrence(found[0], found[1][0], found[1][1:])


class MonicRecurrence(NamedTuple):
    """Balls around the terms of the orthogonal polynomials of the moments."""

    levels: list[Any]
    total: Any  # The sum of the weights.
    couplings: list[Any]

    @property
    def accuracy(self) -> int:
        return int(min(z.rel_accuracy_bits() for z in (self.total, *self.couplings)))

    @property
    def is_positive(self) -> bool:
        """Whether the nodes are proved real and distinct, with weights of one sign."""
        return isinstance(self.total, arb) and all(coupling > 0 for coupling in self.couplings)

    def complex_rule(self, insist: bool = False) -> tuple[list[acb], list[acb]] | None:
        """The nodes in order, and their weights total·Π couplings / (p_{n−1}(x)·p_n'(x)). `None`
        unless balls show that the nodes differ, and what their order is.
        """
        last, before = orthogonal_polynomials(acb_poly, self.levels + self.couplings)
        if (roots := isolate(last.coeffs(), insist=insist)) is None:
            return None
        is_real = isinstance(self.total, arb)
        partners = is_real and positions_in(roots, [z.conjugate() for z in roots])
        if (order := sorting(roots, lambda i, k: bool(partners and partners[i] == k))) is None:
            return None
        norm, slope = np.prod([self.total, *self.couplings]), last.derivative()
        return [roots[k] for k in order], [
            norm / (before(roots[k]) * slope(roots[k])) for k in order
        ]


class PositiveMoments(JacobiSpectrum):
    """The nodes of moments whose recurrence `is_positive`."""

    def __init__(self, sequence: MomentSequence, recurrence: MonicRecurrence) -> None:
        super().__init__(len(recurrence.levels))
        self._sequence, self._found = sequence, (flint.ctx.prec, recurrence)
        self.is_symmetric = all(level.is_zero() for level in recurrence.levels)

    def recurrence(self) -> MonicRecurrence:
        """To about the working precision. More precision does not lose more bits."""
        bits, found = self._found
        if (lack := flint.ctx.prec - min(found.accuracy, bits)) > 0:
            self._found = refine(
                lambda more: (better := self._sequence.recurrence()) and (more, better),
                bits + lack + 64,
            )
        return self._found[1]

    def term_balls(self) -> list[arb]:
        levels, _, couplings = self.recurrence()
        return levels + couplings
