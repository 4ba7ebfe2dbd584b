"""The roots of a polynomial, real or not, as exact numbers."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, Any, NamedTuple

import flint
from flint import acb, arb, fmpq, fmpq_poly

from ..support.caching import cached_property
from ..support.errors import UndecidableError
from .isolation import isolate, positions_in
from .numbers import Numbers, ball_of, image
from .precision import refine
from .roots import (
    SHORT_COEFFICIENTS,
    NodesByFormula,
    centre_of_symmetry,
    closed_forms,
    root_objects,
)
from .scalars import Scalar, to_sympy

if TYPE_CHECKING:
    import sympy

_PATIENCE = 1 << 14  # Bits. Irrational coefficients may hide a multiple root, which none isolate.


class SimpleRoots(NodesByFormula):
    """All the roots of a polynomial that has no multiple one, by rising Re z + Im z / (2^32·π).

    That is all but the order by real and then imaginary part, and needs no test for equality: since
    π is transcendental, no two algebraic numbers tie. A reflection in a point reverses it.
    """

    _best: tuple[int, Sequence[acb]] = (0, ())
    centre: fmpq | None = None  # A point about which the roots are known to lie in pairs.

    def __init__(self, coefficients: Sequence[Scalar]) -> None:
        super().__init__(len(coefficients) - 1)
        self.coefficients = tuple(coefficients)
        self.height = Numbers(coefficients).height

    @property
    def is_real(self) -> bool:  # type: ignore[override]
        return refine(lambda _: all(z.imag.is_zero() for z in self.complex_balls()), 64)

    def balls(self) -> list[Any]:
        return [z.real for z in self.complex_balls()] if self.is_real else self.complex_balls()

    def complex_balls(self) -> list[acb]:
        if self._best[0] < (bits := flint.ctx.prec):
            self._best = bits, self._enclose(bits)
        return [+ball for ball in self._best[1]]  # The sign rounds to the working precision.

    def _enclose(self, bits: int) -> list[acb]:
        coefficients, first = Numbers(self.coefficients), bits + 64 + 2 * self.n

        def attempt(precision: int) -> list[acb] | None:
            roots = isolate(coefficients.balls(), self.centre, precision > 4 * first, self._best[1])
            if not roots or any(z.rad() > arb((1, -bits)) * abs(z) for z in roots):
                return None
            tilt = arb((1, -32)) / arb.pi()
            keyed = sorted(((z.real + tilt * z.imag, z) for z in roots), key=_by_midpoint)
            return [z for _, z in keyed] if _ascend([k for k, _ in keyed]) else None

        most = float("inf") if coefficients.is_rational else _PATIENCE + 8 * (bits + self.height)
        if (roots := refine(attempt, first, most)) is None:
            raise UndecidableError(
                "cannot tell whether two roots of the polynomial are equal. Simplify it first"
            )
        return roots

    def ranks_of(self, some: Sequence[Scalar]) -> list[int]:
        """The positions of some of these roots, which are given as expressions."""
        return refine(lambda _: positions_in(self.complex_balls(), list(map(ball_of, some))), 64)

    @cached_property
    def _partners(self) -> list[int]:
        def attempt(bits: int) -> list[int] | None:
            return positions_in(roots := self.complex_balls(), [z.conjugate() for z in roots])

        return refine(attempt, 64)

    def partner(self, rank: int) -> int:
        """The position of a root's conjugate. The coefficients must be real."""
        return self._partners[rank]


def _by_midpoint(pair: tuple[arb, acb]) -> arb:
    return pair[0].mid()


def _ascend(balls: list[arb]) -> bool:
    return all(a < b for a, b in pairwise(balls))


class IrreducibleRoots(SimpleRoots):
    """Of a monic rational polynomial that has no factors. Its degree is at least 2."""

    def __init__(self, polynomial: fmpq_poly) -> None:
        super().__init__(polynomial.coeffs())
        self.centre = centre_of_symmetry(polynomial)

    def master_polynomial(self) -> fmpq_poly:
        return fmpq_poly(list(self.coefficients))

    @property
    def has_long_roots(self) -> bool:
        polynomial = self.master_polynomial()
        is_short = polynomial.numer().height_bits() < SHORT_COEFFICIENTS
        has_radicals = self.centre is not None and self.n <= 4 and is_short
        return not (has_radicals or self._order_of_unity())

    def _order_of_unity(self) -> int:
        """m, if these are the primitive m-th roots of unity; else 0."""
        polynomial = self.master_polynomial()
        return int(polynomial.denom() == 1 and polynomial.numer().is_cyclotomic())

    def expressions(self) -> list[sympy.Expr]:
        if self.is_real:
            return closed_forms(self.master_polynomial())
        forms = self._in_any_order()
        roots = [form for _, form in sorted(zip(self.ranks_of(forms), forms))]
        if self.centre is not None and self.has_long_roots:
            upper = roots[self.n // 2 :]
            return [to_sympy(2 * self.centre) - z for z in upper[::-1]] + upper
        return roots

    def _in_any_order(self) -> list[sympy.Expr]:
        import sympy

        from .trigonometry import exp_pi_i

        polynomial = self.master_polynomial()
        if self.has_long_roots:
            return root_objects(polynomial)
        if self.n > 2 and (order := self._order_of_unity()):
            return [exp_pi_i(2 * k, order) for k in range(order) if sympy.igcd(k, order) == 1]
        in_squares = fmpq_poly(polynomial(fmpq_poly([self.centre or 0, 1])).coeffs()[::2])
        squares = [-in_squares[0]] if self.n == 2 else IrreducibleRoots(in_squares).values
        offsets = [sympy.sqrt(to_sympy(square)) for square in squares]
        return [to_sympy(self.centre) + sign * z for z in offsets for sign in (-1, 1)]


class Root(NamedTuple):
    """An algebraic number, which needs no sympy expression until it is printed."""

    among: IrreducibleRoots
    rank: int

    def conjugate(self) -> Root:
        return Root(self.among, self.among.partner(self.rank))


class ChosenRoots(NodesByFormula):
    """Distinct numbers, each a `Root` or a `Scalar`. `master` has the coefficients of their
    polynomial, if that is rational.
    """

    def __init__(self, roots: Sequence[Root | Scalar], master: Sequence[fmpq] = ()) -> None:
        super().__init__(len(roots))
        self.roots, self.master = tuple(roots), tuple(master)
        self.is_symbolic = self.scalars.is_symbolic
        self.is_real = self.scalars.is_real and all(
            z.conjugate().rank == z.rank for z in roots if isinstance(z, Root)
        )
        self.height = self.scalars.height + sum(orbit.height for orbit in self.orbits)

    @property
    def orbits(self) -> list[IrreducibleRoots]:
        return list(dict.fromkeys(z.among for z in self.roots if isinstance(z, Root)))

    @property
    def scalars(self) -> Numbers:
        return Numbers(z for z in self.roots if not isinstance(z, Root))

    @property
    def has_long_roots(self) -> bool:
        return self.scalars.has_long_roots or any(orbit.has_long_roots for orbit in self.orbits)

    def expressions(self) -> list[sympy.Expr]:
        return [to_sympy(z.among.values[z.rank] if isinstance(z, Root) else z) for z in self.roots]

    def complex_balls(self) -> list[acb]:
        found = {orbit: orbit.complex_balls() for orbit in self.orbits}
        return [found[z.among][z.rank] if isinstance(z, Root) else ball_of(z) for z in self.roots]

    def balls(self) -> list[Any]:
        return [z.real for z in self.complex_balls()] if self.is_real else self.complex_balls()

    def conjugate(self) -> Numbers:
        others = iter(self.scalars.conjugate().values)
        roots = [z.conjugate() if isinstance(z, Root) else next(others) for z in self.roots]
        return ChosenRoots(roots, self.master)

    def master_polynomial(self) -> fmpq_poly | None:
        return fmpq_poly(list(self.master)) if self.master else None

    def rational_values(self) -> dict[int, fmpq]:
        return {k: z for k, z in enumerate(self.roots) if isinstance(z, fmpq)}

    def images(self, quarter_turns: int, mirrored: bool) -> Sequence[Hashable]:
        def key(root: Root) -> Hashable:
            orbit, rank = root.conjugate() if mirrored else root
            if orbit.centre == 0 and quarter_turns >= 2:
                return orbit, orbit.n - 1 - rank, quarter_turns - 2
            return orbit, rank, quarter_turns

        return [
            key(z) if isinstance(z, Root) else image(z, quarter_turns, mirrored) for z in self.roots
        ]
