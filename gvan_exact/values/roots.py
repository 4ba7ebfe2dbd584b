"""Node families that are the real roots of a polynomial: their enclosures, factors and forms."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING

import flint
import numpy as np
from flint import acb_poly, arb, arb_poly, fmpq, fmpq_poly

from ..support.caching import cached_property
from .isolation import eigenvalues_of_the_companion
from .numbers import Numbers, Origin, image, turn
from .precision import ARITHMETIC_LOCK, refine, working_precision
from .scalars import Scalar, from_sympy, to_sympy

if TYPE_CHECKING:
    import sympy

# A multiple of the family's master polynomial, and its derivative, at a point.
ValueAndSlope = Callable[[arb], tuple[arb, arb]]

_SPARE_BITS = 8  # A guess at the distance between two roots may be this far out.
SHORT_COEFFICIENTS = 100  # Bits. Past this, sympy's search for square factors gets slow.


class NodesByFormula(Numbers):
    """n distinct numbers that a formula gives.

    A subclass provides `expressions` and `balls`. sympy is loaded only when `values` is asked for.
    """

    known_distinct = True
    is_rational = False
    is_symbolic = False
    is_real = True
    origin = Origin.EXACT
    complex_type = False

    def __init__(self, n: int) -> None:
        self.n = self.height = n

    def __len__(self) -> int:
        return self.n

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self.__getstate__() == other.__getstate__()

    def __hash__(self) -> int:
        return self.n

    def __getstate__(self) -> dict[str, object]:
        """What defines it, without what is cached. Balls do not pickle."""
        return {name: value for name, value in vars(self).items() if not name.startswith("_")}

    @cached_property
    def _values(self) -> tuple[Scalar, ...]:  # type: ignore[override]
        with ARITHMETIC_LOCK:
            return tuple(map(from_sympy, self.expressions()))

    def expressions(self) -> list[sympy.Expr]:
        raise NotImplementedError


class RealFamily(NodesByFormula):
    """Real nodes in order, ascending or descending."""

    is_symmetric = True  # About 0.
    is_descending = False

    def rational_values(self) -> dict[int, fmpq]:
        return {self.n // 2: fmpq(0)} if self.is_symmetric and self.n % 2 else {}

    def images(self, quarter_turns: int, mirrored: bool) -> Sequence[Hashable]:
        if self.is_symmetric:
            return [turn(2 * k + 1 - self.n, 0, quarter_turns, mirrored) for k in range(self.n)]
        keys: list[Hashable] = [turn(k + 1, 0, quarter_turns, mirrored) for k in range(self.n)]
        for k, value in self.rational_values().items():
            keys[k] = image(value, quarter_turns, mirrored)
        return keys

    def zeros_of_derivative(self, order: int) -> np.ndarray:
        """A mask of the nodes that are roots of gcd(P, P^(order)), for a rational master polynomial
        P.
        """
        if (master := self.master_polynomial()) is None:
            return super().zeros_of_derivative(order)
        derivative = master
        for _ in range(min(order, self.n + 1)):
            derivative = derivative.derivative()
        common = master.gcd(derivative)
        return self._owners([common, master // common]) == 0

    def is_gaussian_on(self, a: Scalar, b: Scalar) -> bool:
        """The rule is exact to degree 2N − 2 if the master polynomial is orthogonal to all degrees
        below N − 1. On [−1, 1] it is then a combination of Legendre's P_N and P_{N−1}.
        """
        if (a, b) not in ((-1, 1), (1, -1)) or (master := self.master_polynomial()) is None:
            return False
        rest = master - monic(fmpq_poly.legendre_p(self.n))
        return bool((rest % fmpq_poly.legendre_p(self.n - 1)).is_zero())

    def base_and_map(self) -> tuple[RealFamily, Scalar, Scalar]:
        """A family on its own interval, and the offset and slope that take it to this one."""
        return self, fmpq(0), fmpq(1)

    def _owners(self, factors: list[fmpq_poly]) -> np.ndarray:
        """For each node, which of these factors of the master polynomial vanishes there."""
        largest = max(range(len(factors)), key=lambda k: factors[k].degree())

        def attempt(bits: int) -> np.ndarray | None:
            owners, balls = np.full(self.n, largest), self.balls()
            for k, factor in enumerate(factors):
                if k != largest:
                    values = arb_poly(factor).evaluate(balls, "iter")
                    # Its roots are all among these candidates, so the right count leaves no doubt.
                    candidates = np.flatnonzero([value.contains(0) for value in values])
                    if len(candidates) != factor.degree():
                        return None
                    owners[candidates] = k
            return owners

        if factors[largest].degree() == self.n:
            return np.full(self.n, largest)
        return refine(attempt, 64)

    @cached_property
    def _factors(self) -> list[tuple[fmpq_poly, list[int]]]:
        if (master := self.master_polynomial()) is None:
            return []
        factors = [monic(factor) for factor, _ in master.factor()[1]]
        owners, step = self._owners(factors), -1 if self.is_descending else 1
        return [(f, np.flatnonzero(owners == k).tolist()[::step]) for k, f in enumerate(factors)]

    def factors(self) -> list[tuple[fmpq_poly, list[int]]]:
        """The irreducible factors of a rational master polynomial, each with the positions of its
        roots from the lowest up."""
        return self._factors


class RealRoots(RealFamily):
    """The ascending roots of a polynomial whose roots are all real and simple.

    A subclass provides `guesses` and `newton`, or its own `enclose`.
    """

    _best: tuple[int, Sequence[arb]] = (0, ())

    def expressions(self) -> list[sympy.Expr]:
        found = {
            position: root
            for factor, positions in self.factors()
            for position, root in zip(positions, closed_forms(factor))
        }
        return [found[k] for k in range(self.n)]

    def balls(self) -> list[arb]:
        if self._best[0] < flint.ctx.prec:
            self._best = flint.ctx.prec, self.enclose(flint.ctx.prec)
        return [+ball for ball in self._best[1]]  # The sign rounds to the working precision.

    def guesses(self, failures: int) -> Sequence[arb]:
        """A point near each root. They must improve as `failures` grows."""
        raise NotImplementedError

    def newton(self) -> ValueAndSlope:
        """A polynomial with just these roots, which gives its value and slope at a ball."""
        raise NotImplementedError

    def lost_bits(self) -> int:
        """An estimate of the bits that cancellation costs the function of `newton`."""
        return 4 * self.n.bit_length()

    def enclose(self, bits: int) -> list[arb]:
        """A ball around each root, with a relative radius of about n²·2^−bits.

        Newton's method takes each guess to a point x, with the next step s = P(x)/P'(x) as a ball.
        Since 1/s = Σ 1/(x − z) over the roots z, one of them is within n·|s| of x. If these n
        intervals are disjoint, each holds one root. The other roots then add at most T = n/gap to
        that sum, so z = x − s/(1 ± s·T). If any of this fails, the precision rises. Cost:
        O(log bits) evaluations for each root, at points with half the bits or fewer.
        """
        exact, guard, failures = self.rational_values(), 32 + self.lost_bits(), 0
        first = self.n // 2 if self.is_symmetric else 0
        bits = max(bits - 2 * self.n.bit_length(), 32)
        while True:
            with working_precision(bits + guard):
                function, guesses = self.newton(), self.guesses(failures)
                crowding = [self.n / gap for gap in gaps(guesses)]
                steps = [
                    (arb(exact[k]), arb(0))
                    if k in exact
                    else _newton(function, guesses[k], crowding[k], bits)
                    for k in range(first, self.n)
                ]
                steps = [(-x, -step) for x, step in steps[::-1][:first]] + steps
                rough = [x + arb(0, self.n) * step for x, step in steps]
                if all(a < b for a, b in pairwise(rough)):
                    roots = [
                        x - step / (1 + step * arb(0, self.n) / gap)
                        for (x, step), gap in zip(steps, gaps(rough))
                    ]
                    unit = arb((1, -bits))
                    if all(z.rad() <= unit * (abs(z) + unit) for z in roots):  # A root may be 0.
                        return roots
            bits, guard, failures = bits + guard // 16, 2 * guard, failures + 1


def gaps(balls: Sequence[arb]) -> list[arb]:
    """For ascending balls, a lower bound on the distance from each to all the others."""
    apart = [(b - a).abs_lower() for a, b in pairwise(balls)] or [arb(1)]
    return list(map(arb.min, apart[:1] + apart, apart + apart[-1:]))[: len(balls)]


def horner(polynomial: arb_poly) -> ValueAndSlope:
    derivative = polynomial.derivative()
    return lambda x: (polynomial(x), derivative(x))


def approximate_roots(polynomial: arb_poly) -> list[arb]:
    """Guesses at a polynomial's real, simple roots, which improve with the precision."""
    middle = acb_poly([c.mid() for c in polynomial.coeffs()])
    try:
        roots = middle.roots(tol=arb((1, -flint.ctx.prec // 4)), maxprec=4 * flint.ctx.prec)
    except ValueError:
        roots = eigenvalues_of_the_companion(middle)
    return sorted(root.real.mid() for root in roots)


def _newton(function: ValueAndSlope, x: arb, crowding: arb, bits: int) -> tuple[arb, arb]:
    """A point from which one more step gives about `bits` bits, and that step. A step s leaves an
    error of at most `crowding`·s².
    """
    x, unit = x.mid(), arb((1, -bits - _SPARE_BITS))
    for steps_left in reversed(range(bits.bit_length() + 8)):
        value, slope = function(x)
        step = value / slope
        error = (crowding * step * step).mid()
        if not (steps_left and error > unit * (abs(x) + unit)):
            break
        better = x - step.mid()
        with working_precision(64 + max(0, (better + arb(0, error)).rel_accuracy_bits())):
            x = (+better).mid()  # A short point makes Horner's rule several times faster.
    return x, step


def monic(polynomial: fmpq_poly | flint.fmpz_poly) -> fmpq_poly:
    return fmpq_poly(polynomial) / polynomial.leading_coefficient()


def centre_of_symmetry(polynomial: fmpq_poly) -> fmpq | None:
    """The point about which the roots of a monic polynomial lie in pairs, if there is one."""
    degree = polynomial.degree()
    centre = -polynomial[degree - 1] / degree
    return None if degree % 2 or any(polynomial(fmpq_poly([centre, 1])).coeffs()[1::2]) else centre


def closed_forms(factor: fmpq_poly) -> list[sympy.Expr]:
    """The ascending roots of a monic irreducible polynomial, all of them real.

    They are square roots where that is short. Cardano's formula is not: it needs complex numbers.
    """
    import sympy

    degree, centre = factor.degree(), centre_of_symmetry(factor)
    if degree == 1:
        return [to_sympy(-factor[0])]
    if centre is not None and degree <= 4 and factor.numer().height_bits() < SHORT_COEFFICIENTS:
        in_squares = fmpq_poly(factor(fmpq_poly([centre, 1])).coeffs()[::2])
        offsets = list(map(sympy.sqrt, closed_forms(in_squares)))
        return [to_sympy(centre) + x for x in (*(-x for x in offsets[::-1]), *offsets)]
    roots = root_objects(factor)
    if centre is not None:
        roots[: degree // 2] = [to_sympy(2 * centre) - x for x in roots[: degree // 2 - 1 : -1]]
    return roots


def root_objects(factor: fmpq_poly) -> list[sympy.Expr]:
    """Each root of an irreducible polynomial as a multiple of a `CRootOf`, in sympy's order."""
    import sympy

    coefficients = [int(c) for c in reversed(factor.numer().coeffs())]
    scale, lowest = sympy.CRootOf(sympy.Poly(coefficients, sympy.Symbol("x")), 0).as_coeff_Mul()
    # The public constructor would factor the polynomial again for each root.
    return [scale * sympy.CRootOf._new(lowest.poly, k) for k in range(factor.degree())]
