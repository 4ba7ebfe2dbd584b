"""`Numbers`: a list of exact values, which is what every job works on."""

from __future__ import annotations

import enum
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np
from flint import acb, arb, fmpq, fmpq_poly

from ..support.caching import cached_property
from ..support.errors import BackendError, UndecidableError
from .precision import ARITHMETIC_LOCK, refine, working_precision
from .scalars import (
    INFINITY,
    Gaussian,
    Scalar,
    from_sympy,
    height,
    is_rational,
    is_symbolic,
    parts,
    to_sympy,
)


class Origin(enum.IntEnum):
    """The kind of number that the user gave. The highest decides the kind of the answer."""

    EXACT = 0
    FLOAT = 1
    MPMATH = 2


def object_array(items: Iterable[Any]) -> np.ndarray:
    """A flat array of `items`, none of which NumPy may take for a sequence."""
    return np.fromiter(items, dtype=object)


class Numbers:
    """A flat list of exact values: one argument of a call, after it has been read without loss.

    Each value is a `Scalar`: a rational, a complex rational, or a sympy expression. Exact work
    takes `values`, and numerical work takes `balls()`. `origin` and `complex_type` recall the types
    that the user gave, which decide the type of the answer.

    The subclasses hold an array of doubles, or the formula of a node family, and build `values`
    only on demand. They also override the methods that report what is known about the numbers, such
    as `master_polynomial`. The proofs rely on those reports, so each default claims nothing.
    """

    known_distinct = False
    known_certain = False  # That no value is written with an uncertain number.
    doubles: np.ndarray | None = None  # The same values, if they were given as doubles.
    finite_field: type | None = None  # The class of the `galois` array that they came from.
    is_roots_of_unity = False  # Exactly exp(2πik/n) for k = 0 … n−1, in this order.

    def __init__(
        self, values: Iterable[Scalar], origin: Origin = Origin.EXACT, complex_type: bool = False
    ) -> None:
        self._values = tuple(values)
        self.origin = origin
        self.complex_type = complex_type

    @property
    def values(self) -> tuple[Scalar, ...]:
        return self._values

    def __len__(self) -> int:
        return len(self.values)

    def pick(self, positions: Iterable[int]) -> Numbers:
        """The values at these positions, in that order."""
        picked = Numbers((self.values[k] for k in positions), self.origin, self.complex_type)
        picked.finite_field = self.finite_field
        return picked

    @cached_property
    def is_rational(self) -> bool:
        """Whether every real and imaginary part is rational."""
        return all(map(is_rational, self.values))

    def infinite_positions(self) -> list[int]:
        if self.known_distinct or self.doubles is not None:
            return []
        return [k for k, value in enumerate(self.values) if value is INFINITY]

    @cached_property
    def is_symbolic(self) -> bool:
        return any(map(is_symbolic, self.values))

    @cached_property
    def is_real(self) -> bool:
        """Whether every imaginary part is proved to be zero. Symbols count as real."""
        if any(isinstance(value, Gaussian) for value in self.values):
            return False
        if self.is_rational:
            return True
        from .enclosure import is_evidently_real

        return all(is_rational(value) or is_evidently_real(value) for value in self.values)

    @property
    def has_long_roots(self) -> bool:
        """Whether a value is written with `CRootOf`."""
        if self.is_rational:
            return False
        import sympy

        return any(isinstance(v, sympy.Expr) and v.has(sympy.CRootOf) for v in self.values)

    @property
    def is_complex(self) -> bool:
        """Whether a numerical answer for these should have a complex type."""
        return self.complex_type or not self.is_real

    @cached_property
    def height(self) -> int:
        """About how many bits it takes to write all the values down."""
        return sum(map(height, self.values))

    def balls(self) -> list[Any]:
        """Enclosures at the working precision: `arb` if all are real, otherwise `acb`."""
        if self.is_rational and self.is_real:
            return list(map(arb, self.values))
        balls = list(map(ball_of, self.values))
        return [ball.real for ball in balls] if self.is_real else balls

    def conjugate(self) -> Numbers:
        return Numbers(map(_conjugate, self.values), self.origin, self.complex_type)

    def master_polynomial(self) -> fmpq_poly | None:
        """Π (t − x_i), where it is known to be rational although the values are not."""
        return None

    def rational_values(self) -> dict[int, fmpq]:
        """By position, the values that are evidently real and rational."""
        return {k: value for k, value in enumerate(self.values) if isinstance(value, fmpq)}

    def zeros_of_derivative(self, order: int) -> np.ndarray:
        """A mask of the values at which this derivative of Π (t − x_i) is known to vanish."""
        return np.broadcast_to(False, len(self))

    def is_gaussian_on(self, a: Scalar, b: Scalar) -> bool:
        """Whether the rule on these N nodes, from a to b, is known to be exact to degree 2N − 2."""
        return False

    def images(self, quarter_turns: int, mirrored: bool) -> Sequence[Hashable]:
        """A key for each value x after a symmetry: i^quarter_turns·x, or that of conj(x) if
        `mirrored`.

        Comparing the keys of two calls shows whether the set is symmetric. Within one `Numbers`,
        equal keys mean equal numbers; but equal irrational numbers may have different keys.
        """
        if not self.is_rational and not self.is_symbolic and self.is_real:
            return [_image_of_real(value, quarter_turns) for value in self.values]
        return [image(value, quarter_turns, mirrored) for value in self.values]


def ball_of(value: Scalar) -> acb:
    if is_rational(value):
        return acb(*parts(value))
    from .enclosure import enclose

    return enclose(value)


def is_evidently_nonzero(value: Scalar, up_to_bits: int = 1 << 14) -> bool:
    """Whether an enclosure excludes zero. With symbols: whether it is not identically zero."""
    try:
        return refine(lambda _: not ball_of(value).contains(0) or None, 64, up_to_bits) is not None
    except (BackendError, UndecidableError):
        return False


def turn(real: Any, imag: Any, quarter_turns: int, mirrored: bool) -> tuple[Any, Any]:
    """The parts of i^quarter_turns · z, or of i^quarter_turns · conj(z)."""
    if mirrored:
        imag = -imag
    for _ in range(quarter_turns):
        real, imag = -imag, real
    return real, imag


def _conjugate(value: Scalar) -> Scalar:
    if isinstance(value, fmpq):
        return value
    if isinstance(value, Gaussian):
        return Gaussian(value.real, -value.imag)
    from .enclosure import conjugate

    with ARITHMETIC_LOCK:
        return from_sympy(conjugate(value))


def image(value: Scalar, quarter_turns: int, mirrored: bool) -> Hashable:
    if is_rational(value):
        real, imag = turn(*parts(value), quarter_turns, mirrored)
        return real.p, real.q, imag.p, imag.q  # Hashing an fmpq itself is ten times slower.
    unit = to_sympy(Gaussian(fmpq(0), fmpq(1))) ** quarter_turns
    return unit * (_conjugate(value) if mirrored else value)


def _image_of_real(value: Scalar, quarter_turns: int) -> Hashable:
    """It spares sympy a conjugate and a product with i, which take a millisecond each."""
    if is_rational(value):
        return image(value, quarter_turns, False)
    return turn(value, 0, quarter_turns, False)


def approximations(numbers: Numbers) -> np.ndarray:
    """Rough doubles, for sorting and planning but never for an answer.

    If the numbers are out of the range of doubles, all are divided by the largest.
    """
    if not len(numbers):
        return np.zeros(1)
    if numbers.doubles is not None and np.abs(numbers.doubles.view(float)).max() < 1e300:
        return numbers.doubles.real if numbers.is_real else numbers.doubles
    with working_precision(64):
        balls = numbers.balls()
        convert = float if numbers.is_real else complex
        points = np.array(list(map(convert, balls)))
        if not 1e-300 < np.abs(points).max() < 1e300:
            largest = max(abs(ball).mid() for ball in balls)
            points = np.array([convert(ball / largest if largest > 0 else 0) for ball in balls])
    return points
