"""What a basis must say."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from types import FunctionType
from typing import TYPE_CHECKING, Literal, NamedTuple, TypeVar

import numpy as np
from flint import fmpq

from ..fields.equality import are_equal
from ..kernels.generic import Kernels
from ..parsing.objects import read_vector
from ..support.errors import InputError, brief, check_choice
from ..support.verdict import Verdict
from ..values.numbers import Numbers, Origin
from ..values.scalars import Scalar, read_flag

if TYPE_CHECKING:
    import sympy

BasisName = Literal[
    "monomial",
    "chebyshev",
    "chebyshev_u",
    "legendre",
    "hermite",
    "hermite_e",
    "laguerre",
    "bernstein",
]


class Recurrence(NamedTuple):
    """p_{j+1} = (a_j·t + b_j)·p_j − c_j·p_{j−1}, from p_0 = 1 and p_{−1} = 0. No a_j is zero."""

    a: np.ndarray
    b: np.ndarray
    c: np.ndarray


class Basis(ABC):
    """The functions p_0, p_1, … that stand in the place of the powers.

    Their formulas may use + − × ÷ and integers, and get any other constant from `parameters`.
    """

    own_interval = (-1, 1)  # What `interval` is mapped onto.
    size: int | None = None  # If it has a fixed number of functions.

    # Claims that proofs rely on. Like a problem's shortcuts, none is inherited.
    spans_polynomials = False  # The first n functions span the polynomials of degree below n.
    # Each k with p_j(i^k·t) = i^(jk)·p_j(t). Any entry, even 0, also claims real coefficients.
    turns: tuple[int, ...] = ()
    inverse_routine: str | None = None  # The C extension's routine for its inverse.

    def __init_subclass__(cls) -> None:
        for claim in ("spans_polynomials", "turns", "inverse_routine", "known_zeros"):
            if claim not in vars(cls):
                setattr(cls, claim, getattr(Basis, claim))

    def __init__(self, label: str, interval: object = None, orthonormal: bool = False) -> None:
        """`label` is the call that makes it, without the two options: `jacobi(1, 2)`."""
        self.label, self.orthonormal = label, read_flag("orthonormal", orthonormal)
        self.interval = None if interval is None else read_interval(interval)

    def __repr__(self) -> str:
        options = ["orthonormal=True"] * self.orthonormal
        if self.interval is not None:
            options.append(f"interval=({shown(self.interval)})")
        opening = self.label.removesuffix(")")
        comma = ", " if options and not opening.endswith("(") else ""
        return f"{opening}{comma}{', '.join(options)})"

    @abstractmethod
    def values(
        self, kernels: Kernels, t: np.ndarray, count: int, parameters: np.ndarray
    ) -> np.ndarray:
        """A row p_0 … p_{count−1} for each point. Derivatives come from running this on series."""

    def parameters(self, count: int) -> Numbers | None:
        """The constants that the first `count` functions need."""
        return None

    def recurrence(self, kernels: Kernels, steps: int, parameters: np.ndarray) -> Recurrence | None:
        """With one, systems take O(N²) operations in place of O(N³)."""
        return None

    def known_zeros(self, nodes: Numbers, count: int) -> np.ndarray | None:
        """A mask of entries that are zero on these nodes, both in V and in V⁻¹ transposed."""
        return None

    def squared_norm(self, j: int) -> sympy.Expr:
        """Of p_j, for a basis that takes `orthonormal=True`."""
        raise InputError(f"{self!r} has no inner product")

    def name_of(self, j: int) -> str:
        """For the table of a regression."""
        return f"p_{j}"

    def degrees(self, count: int) -> list[int] | None:
        """Of the first `count` functions, where they are polynomials."""
        return [count - 1] * count if self.spans_polynomials else None


class ThreeTerm(Basis):
    """A basis that is given by its recurrence."""

    @abstractmethod
    def recurrence(self, kernels: Kernels, steps: int, parameters: np.ndarray) -> Recurrence: ...

    def values(
        self, kernels: Kernels, t: np.ndarray, count: int, parameters: np.ndarray
    ) -> np.ndarray:
        columns = [kernels.zeros(len(t)), kernels.filled(1, len(t))]
        for a, b, c in zip(*self.recurrence(kernels, count - 1, parameters)):
            columns.append((t * a + b) * columns[-1] - columns[-2] * c)
        return np.stack(columns[1:], axis=1)

    def degrees(self, count: int) -> list[int]:
        return list(range(count))


def joined(*pieces: Numbers) -> Numbers:
    """Several arguments as one list of parameters."""
    values = (value for piece in pieces for value in piece.values)
    origin, is_complex = max(p.origin for p in pieces), any(p.complex_type for p in pieces)
    numbers = Numbers(values, origin, is_complex)
    numbers.finite_field = next((p.finite_field for p in pieces if p.finite_field), None)
    return numbers


def shown(numbers: Numbers) -> str:
    """As the arguments of a call, with doubles as they were written."""

    def text(value: Scalar) -> str:
        is_double = numbers.origin is Origin.FLOAT and isinstance(value, fmpq) and value.q > 1
        is_double = is_double and value.p.bit_length() <= 53 and 2**1074 % value.q == 0
        return repr(int(value.p) / int(value.q)) if is_double else brief(value)

    return ", ".join(map(text, numbers.values))


def read_interval(interval: object) -> Numbers:
    ends = read_vector("interval", interval)
    if len(ends) != 2:
        raise InputError(f"interval must be a pair (a, b), but has {len(ends)} number(s)")
    first, last = ends.values
    if first == last or (not ends.is_rational and are_equal(first, last) is not Verdict.NO):
        raise InputError(f"the ends of an interval must differ, but both are {brief(first)}")
    return ends


Maker = TypeVar("Maker", bound=Callable[..., Basis])
NAMED: dict[str, Callable[[], Basis]] = {}
_WITH_ARGUMENTS = "gv.bases.jacobi(alpha, beta), .powers(exponents) and .recurrence(a, b, c)"


def named(make: Maker) -> Maker:
    """Lets `basis=` take the function's name, for its result without arguments."""
    NAMED[make.__name__] = make
    return make


def read_basis(basis: object) -> Basis:
    if isinstance(basis, Basis):
        return basis
    if basis is None or (type(basis) is str and basis in NAMED):
        return NAMED[basis or "monomial"]()
    # `gv.bases.legendre` is accepted without its brackets too.
    name = basis.__name__ if isinstance(basis, FunctionType) else basis
    try:
        return NAMED[check_choice("basis", name, NAMED)]()
    except InputError as error:
        raise InputError(f"{error}; or give one of {_WITH_ARGUMENTS}") from None
