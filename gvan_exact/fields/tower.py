"""Number fields built by adjoining radicals and polynomial roots to a cyclotomic field."""

from __future__ import annotations

import itertools
import operator
from collections.abc import Sequence
from contextlib import suppress

import sympy
from flint import acb, acb_poly, fmpq, fmpq_mat, fmpq_poly

from ..support.caching import cached_property
from ..values.enclosure import enclose
from ..values.precision import refine
from .number_field import Algebraic, NumberField

# Adjoining works in an algebra over Q. At this dimension that takes about a second.
MAX_DIMENSION = 150


class TooLargeError(Exception):
    """The field would be too large to work in."""


class RootExtension(NumberField):
    """K(α), held as Q(γ) with γ = α + shift·θ, where θ generates K.

    α is `root`, a zero of the monic polynomial with `coefficients` in K, which may be reducible.
    """

    def __init__(
        self, below: NumberField, root: sympy.Expr, coefficients: Sequence[Algebraic]
    ) -> None:
        self.below, self.root = below, root
        self.conductor = below.conductor
        size = below.degree * (len(coefficients) - 1)
        if size > MAX_DIMENSION:
            raise TooLargeError
        theta, alpha = _multiplication_matrices(below, coefficients)
        one = fmpq_mat(size, 1, [1] + [0] * (size - 1))
        for self.shift in itertools.count(1):
            gamma, powers = alpha + self.shift * theta, [one]
            while len(powers) <= size:
                powers.append(gamma * powers[-1])
            # Both γ^size and θ in the lower powers of γ, which are a basis for almost every shift.
            krylov = fmpq_mat([power.entries() for power in powers[:-1]]).transpose()
            wanted = fmpq_mat([powers[-1].entries(), (theta * one).entries()]).transpose()
            with suppress(ZeroDivisionError):
                top, theta_in_gamma = krylov.solve(wanted).transpose().tolist()
                break
        super().__init__(self._vanishing_factor(fmpq_poly([*(-c for c in top), 1])))
        self.theta = self.element(fmpq_poly(theta_in_gamma))
        self.alpha = self.element(fmpq_poly([0, 1]) - self.shift * self.theta.polynomial)

    def generator_ball(self) -> acb:
        return enclose(self.root) + self.shift * self.below.generator_ball()

    def _vanishing_factor(self, polynomial: fmpq_poly) -> fmpq_poly:
        factors = [factor for factor, _ in polynomial.factor()[1]]

        def the_only_one(bits: int) -> fmpq_poly | None:
            gamma = self.generator_ball()
            factors[:] = [factor for factor in factors if acb_poly(factor)(gamma).contains(0)]
            return factors[0] if len(factors) == 1 else None

        factor = refine(the_only_one, 64)
        return factor / factor.leading_coefficient()

    @cached_property
    def _theta_powers(self) -> list[Algebraic]:
        return _powers(self, self.theta, self.below.degree)

    def lift(self, element: Algebraic) -> Algebraic:
        """An element of the field below, in this one."""
        terms = zip(element.polynomial.coeffs(), self._theta_powers)
        return self.element(sum((c * power.polynomial for c, power in terms), fmpq_poly()))

    @cached_property
    def _to_tower_basis(self) -> fmpq_mat:
        """Takes coordinates in the powers of γ to coordinates in the products α^j·θ^k."""
        alphas = _powers(self, self.alpha, self.degree // self.below.degree)
        basis = [alpha * theta for alpha in alphas for theta in self._theta_powers]
        return fmpq_mat([_coordinates(b, self.degree) for b in basis]).transpose().inv()

    def _coefficients(self, element: Algebraic) -> list[Algebraic]:
        """The element as a polynomial in α over the field below."""
        column = fmpq_mat(self.degree, 1, _coordinates(element, self.degree))
        flat, step = (self._to_tower_basis * column).entries(), self.below.degree
        starts = range(0, self.degree, step)
        return [self.below.element(fmpq_poly(flat[k : k + step])) for k in starts]

    def expression(self, element: Algebraic) -> sympy.Expr:
        return sympy.Add(
            *(
                term * self.root**j
                for j, coefficient in enumerate(self._coefficients(element))
                if not coefficient.is_zero()
                for term in sympy.Add.make_args(self.below.expression(coefficient))
            )
        )


def _powers(field: NumberField, base: Algebraic, count: int) -> list[Algebraic]:
    return list(itertools.accumulate([base] * (count - 1), operator.mul, initial=field._integer(1)))


def _coordinates(element: Algebraic, degree: int) -> list[fmpq]:
    coefficients = element.polynomial.coeffs()
    return coefficients + [fmpq(0)] * (degree - len(coefficients))


def _multiplication_matrices(
    field: NumberField, coefficients: Sequence[Algebraic]
) -> tuple[fmpq_mat, fmpq_mat]:
    """Multiplication by θ and by y in K[y] modulo the polynomial, on the basis y^j·θ^k."""
    d, n = field.degree, len(coefficients) - 1
    theta = field.element(fmpq_poly([0, 1]))
    powers = _powers(field, theta, d + 1)
    by_theta, by_y = fmpq_mat(d * n, d * n), fmpq_mat(d * n, d * n)
    for j, k in itertools.product(range(n), range(d)):
        for row, value in enumerate(powers[k + 1].polynomial.coeffs()):
            by_theta[j * d + row, j * d + k] = value
        if j + 1 < n:
            by_y[(j + 1) * d + k, j * d + k] = 1
        for row, value in enumerate((-coefficients[j] * powers[k]).polynomial.coeffs()):
            by_y[j * d + row, (n - 1) * d + k] = value
    return by_theta, by_y
