"""`Basis`: the protocol for the functions that make up the columns of V."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Container
from types import FunctionType
from typing import TYPE_CHECKING, Literal, NamedTuple, TypeVar

import numpy as np
from flint import fmpq

from ..fields.equality import are_equal
from ..kernels.generic import Kernels
from ..parsing.objects import read_vector
from ..support.docstrings import documented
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
    """The functions p_0, p_1, … whose values at the nodes are the columns of V.

    A subclass must define `values`. That one formula runs on balls, on exact fields and on Taylor
    series. So it may use only + − × ÷, integers from `kernels`, and the constants in `parameters`.
    A basis with a three-term recurrence derives from `ThreeTerm`, and gives only that.

    The functions take the basis's own variable t. If the user gives an `interval`, the caller maps
    it onto `own_interval` first.
    """

    own_interval = (-1, 1)  # The range of t that the user's `interval` is mapped onto.
    size: int | None = None  # The number of its functions, if that is fixed.
    variables: int | None = None  # The number of coordinates, if its nodes are points.

    # The proofs rely on the next four and on `known_zeros`, so a subclass inherits none of them.
    spans_polynomials = False  # The first n functions span the polynomials of degree below n.
    # The quarter turns k for which p_j(i^k·t) = i^(jk)·p_j(t): 2 says that p_j has the parity of j.
    # Listing any k, even 0, also claims that the functions have real coefficients.
    turns: tuple[int, ...] = ()
    inverse_routine: str | None = None  # The name of the C routine that inverts V, if any.
    # For a classical weight ω: from degree 0, the σ > 0 for which (σ·ω)′/ω is linear in t.
    pearson: tuple[int, ...] = ()

    def __init_subclass__(cls) -> None:
        for claim in ("spans_polynomials", "turns", "inverse_routine", "pearson", "known_zeros"):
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
        """A row p_0(t) … p_{count−1}(t) for each t. Run on series, it gives the derivatives too."""

    def parameters(self, count: int) -> Numbers | None:
        """The exact constants that the first `count` functions need, such as Jacobi's α and β.

        `values` and `recurrence` get them back as an array in their own arithmetic.
        """
        return None

    def recurrence(self, kernels: Kernels, steps: int, parameters: np.ndarray) -> Recurrence | None:
        """The first `steps` steps of its recurrence, if any. A solve then costs
        O(N²), not O(N³).
        """
        return None

    def known_zeros(self, nodes: Numbers, count: int) -> np.ndarray | None:
        """A mask of the entries that are zero on these nodes, both in V and in the transpose of
        V⁻¹.

        The proof relies on it. `None` claims nothing.
        """
        return None

    def for_only(self, used: Container[int]) -> Basis:
        """A basis with the same functions at these places, and no pole in any other."""
        return self

    def squared_norm(self, j: int) -> sympy.Expr:
        """∫ p_j² under the basis's weight function. `orthonormal=True` needs it."""
        raise InputError(f"{self!r} has no inner product, so it cannot be made orthonormal")

    def name_of(self, j: int) -> str:
        """The label of function j in the table of a regression."""
        return f"p_{j}"

    def has_constant(self, count: int) -> bool:
        """Whether 1 is a combination of the first `count` functions."""
        return self.spans_polynomials or 0 in (self.degrees(count) or ())

    def degrees(self, count: int) -> list[int] | None:
        """A bound on the degree of each of the first `count` functions; `None` if none is known."""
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
    """The numbers as the arguments of a call, with each double in its short decimal form."""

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

documented_basis = documented(
    """
    interval : pair of numbers, optional
        (a, b) is mapped onto [−1, 1], as NumPy's `domain` is.
    Basis
        For `basis=`.
    InputError
        If the interval is not two different numbers.
""",
    returns="Basis",
)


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
