"""V of any shape and rank: its Gram matrix, and its Moore–Penrose inverse."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..kernels.balls import BallKernels
from ..kernels.generic import Kernels, Rows
from ..proof.inputs import Given, Input
from ..proof.symmetry import Symmetry
from ..support.caching import cached_property
from ..support.limits import check_bytes, check_limit
from ..systems.bases.monomial import Monomial
from ..systems.least_squares import Design
from ..systems.system import System
from ..values.numbers import Numbers
from ..values.precision import ARITHMETIC_LOCK
from ..values.scalars import from_sympy, to_sympy
from .rank import Skeleton, deficiency

_ENTRIES_AT_ONCE = 200_000


class Rectangle:
    """V = A·D, where the diagonal D holds the orthonormal scaling, or is I. `system` describes A.

    The formulas use only W = D², which keeps the square roots in D out of the exact field.
    """

    def __init__(self, whole: System) -> None:
        self.whole, (self.system, self.scales) = whole, whole.unscaled()
        self.size, self.terms, self.order = whole.size, whole.terms, min(whole.size, whole.terms)
        self.inputs = self.system.inputs.with_conjugates()
        if self.scales is not None:
            with ARITHMETIC_LOCK:
                squares = Numbers(from_sympy(to_sympy(s) ** 2) for s in self.scales.values)
            self.inputs = self.inputs.plus(squared_scales=Input(squares, argument="basis"))
        # Whether the Gram matrix of the rows is a geometric series, for which V is never formed.
        self.is_geometric = isinstance(whole.basis, Monomial) and self.size <= self.terms

    @property
    def operations(self) -> int:
        """The cost of forming the Gram matrix and factoring it."""
        length = self.terms.bit_length() if self.is_geometric else max(self.size, self.terms)
        return self.order**2 * (length + self.order)

    @property
    def growth(self) -> float:
        """How many times as many bits an exact minor of the Gram matrix has as all
        the nodes have.
        """
        return 4 * self.order * self.system.degree / len(self.system.nodes)

    @property
    def not_in_an_extension(self) -> str | None:
        """Points, or an interval, can make rows dependent over the rationals but not in GF(p^k)."""
        basis = self.system.basis
        if basis.variables and self.skeleton is not None:
            return f"the rank of the matrix of {basis!r} cannot be found"
        if basis.interval is None or basis.spans_polynomials or self.skeleton is None:
            return None
        return f"the rank of the matrix of {basis!r} cannot be found; leave the interval out"

    @property
    def lost_bits(self) -> int:
        return self.system.recurrence_loss + 2 * self.terms.bit_length()

    @property
    def solving_loss(self) -> int:
        """A guess: on real nodes, the normal equations lose a few bits for each unknown."""
        return self.lost_bits + 6 * self.order

    @cached_property
    def symmetries(self) -> list[Symmetry]:
        """The symmetries that permute the rows. One that sends two equal nodes to
        one row does not.
        """
        return [g for g in self.system.symmetries if len(set(g.permutation)) == self.size]

    @cached_property
    def skeleton(self) -> Skeleton | None:
        if not self.system.basis.spans_polynomials:
            check_limit("operations", self.operations, "the estimated number of operations")
            check_bytes(self.size * self.terms, self.system.recurrence_loss)
        return deficiency(self.system)

    @property
    def rank(self) -> int:
        return self.order if self.skeleton is None else len(self.skeleton.rows)

    def bind(self, kernels: Kernels, given: Given) -> LoadedRectangle:
        if isinstance(kernels, BallKernels) and self.size <= self.terms and not self.is_geometric:
            check_bytes(self.size * self.terms, kernels.bits)
        return LoadedRectangle(
            self, Design(self.system, kernels, given), given.get("squared_scales")
        )


class LoadedRectangle:
    """A `Rectangle` whose inputs are loaded in one arithmetic: it applies the Moore–Penrose
    inverse.

    V⁺ is D⁻¹·X if the columns are independent, with X = (A*·A)⁻¹·A*. Otherwise it is D·X, with
    X = R*·(C*·A·W·R*)⁻¹·C*, where R is a basis of the rows of A, and C one of its columns. If the
    rows are independent, R is A and C is I. This is MacDuffee's formula (Ben-Israel and Greville,
    Generalized Inverses). Cost: forming the matrix that X inverts, and O(rank³) to factor it.
    """

    def __init__(self, rectangle: Rectangle, design: Design, weights: np.ndarray | None) -> None:
        self.rectangle, self.design, self.weights = rectangle, design, weights
        self.kernels, self.is_tall = design.kernels, rectangle.rank == rectangle.terms

    def column_gram(self) -> np.ndarray:
        """A*·A."""
        return self.design.gram(None)

    def weighted_column_gram(self) -> np.ndarray:
        """A*·A·W."""
        return self.column_gram() if self.weights is None else self.column_gram() * self.weights

    def gram(self) -> np.ndarray:
        """The smaller of V·V* and A*·A·W. Its eigenvalues are the squared singular values."""
        if self.rectangle.size <= self.rectangle.terms:
            return self.design.row_gram(self.weights)
        return self.weighted_column_gram()

    def hermitian(self) -> np.ndarray:
        """The same on balls, but with D·A*·A·D, which is Hermitian."""
        if self.weights is None or self.rectangle.size <= self.rectangle.terms:
            return self.gram()
        scales = np.sqrt(self.weights)
        return np.asarray(scales[:, None] * self.column_gram() * scales)

    def _core(self) -> np.ndarray:
        """The matrix that X inverts."""
        skeleton, design, times = self.rectangle.skeleton, self.design, self.kernels.matmul
        if skeleton is None:
            return self.column_gram() if self.is_tall else design.row_gram(self.weights)
        rows = design.conjugate.rows(skeleton.rows)
        image = design.values((rows if self.weights is None else rows * self.weights).T)
        return times(design.conjugate.matrix()[:, skeleton.columns].T, image)

    def _right(self, columns: np.ndarray) -> np.ndarray:
        """R*·columns."""
        if (skeleton := self.rectangle.skeleton) is None:
            return columns if self.is_tall else self.design.sums(columns)
        return self.kernels.matmul(self.design.conjugate.rows(skeleton.rows).T, columns)

    def inverse_columns(self, lines: Rows) -> Iterator[np.ndarray]:
        """The chosen columns of X, a few at a time, so that their balls need not all be kept."""
        rectangle, kernels = self.rectangle, self.kernels
        if not rectangle.rank:
            yield from kernels.zeros(len(lines), rectangle.terms)
            return
        inverse = kernels.solve_linear(self._core(), kernels.identity(rectangle.rank))
        skeleton, step = rectangle.skeleton, _ENTRIES_AT_ONCE // rectangle.terms + 1
        for block in (lines[start : start + step] for start in range(0, len(lines), step)):
            if skeleton or self.is_tall:
                left = self.design.conjugate.rows(block).T
                columns = kernels.matmul(inverse, left[skeleton.columns] if skeleton else left)
            else:
                columns = inverse[:, block]
            yield from self._right(columns).T

    def solve(self, columns: np.ndarray) -> np.ndarray:
        """X·columns."""
        skeleton = self.rectangle.skeleton
        if not self.rectangle.rank:
            return self.kernels.zeros(self.rectangle.terms, columns.shape[1])
        if skeleton or self.is_tall:
            columns = self.design.sums(columns)[skeleton.columns if skeleton else slice(None)]
        return self._right(self.kernels.solve_linear(self._core(), columns))

    def solve_transposed(self, columns: np.ndarray) -> np.ndarray:
        """Xᵀ·columns."""
        skeleton, kernels, conjugate = self.rectangle.skeleton, self.kernels, self.design.mirrored()
        if not self.rectangle.rank:
            return kernels.zeros(self.rectangle.size, columns.shape[1])
        if not self.is_tall:
            columns = conjugate.values(columns)[skeleton.rows if skeleton else slice(None)]
        solution = kernels.solve_linear(self._core().T, columns)
        if skeleton:
            return kernels.matmul(conjugate.v.matrix()[:, skeleton.columns], solution)
        return conjugate.values(solution) if self.is_tall else solution
