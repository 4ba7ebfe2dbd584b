"""`@answer_function`: the one declaration that gives a job its types, its docs and its command."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import (
    TYPE_CHECKING,
    Any,
    Generic,
    Literal,
    NamedTuple,
    ParamSpec,
    Protocol,
    TypeAlias,
    TypeVar,
    cast,
    overload,
)

import mpmath
import numpy as np
from flint import acb, acb_mat, arb, arb_mat

from ..arithmetic.mpmatrix import DigitsMatrix
from ..support.docstrings import documented
from .signatures import FloatArray, FloatType

if TYPE_CHECKING:
    import sympy

P = ParamSpec("P")
F = TypeVar("F", covariant=True)
S = TypeVar("S", covariant=True)
D = TypeVar("D", covariant=True)
E = TypeVar("E", covariant=True)
B = TypeVar("B", covariant=True)


class Result(Generic[F, S, D, E, B]):
    """A job's return annotation, of which no instance is made.

    It lists the result's type as floats, as floats with `axis=`, to `digits=`, exact, and as
    balls.
    """


Balls: TypeAlias = arb_mat | acb_mat
Array: TypeAlias = "Result[FloatArray, FloatArray, DigitsMatrix, sympy.Matrix, Balls]"
Number: TypeAlias = (
    "Result[np.inexact[Any], FloatArray, mpmath.mpf | mpmath.mpc, sympy.Expr, arb | acb]"
)
Arrays: TypeAlias = (
    "Result[list[FloatArray], Any, list[DigitsMatrix], list[sympy.Matrix], list[Balls]]"
)
NumberAndOrder: TypeAlias = """Result[
    tuple[np.inexact[Any], int | None],
    Any,
    tuple[mpmath.mpf | mpmath.mpc, int | None],
    tuple[sympy.Expr, int | None],
    tuple[arb | acb, int | None],
]"""
Pair: TypeAlias = """Result[
    tuple[FloatArray, FloatArray],
    Any,
    tuple[DigitsMatrix, DigitsMatrix],
    tuple[sympy.Matrix, sympy.Matrix],
    tuple[Balls, Balls],
]"""


class AnswerFunction(Protocol[P, F, S, D, E, B]):
    """What an editor sees: `to=` or `digits=` tells the result's type."""

    __name__: str

    @overload
    def __call__(self, *args: object, to: FloatType, axis: int, **options: object) -> S: ...
    @overload
    def __call__(self, *args: object, to: FloatType, axis: None = ..., **options: object) -> F: ...
    @overload
    def __call__(
        self, *args: object, to: Literal["arb"], axis: None = ..., **options: object
    ) -> B: ...
    @overload
    def __call__(
        self, *args: object, digits: int, to: None = ..., axis: None = ..., **options: object
    ) -> D: ...
    @overload
    def __call__(
        self, *args: object, to: Literal["exact"], axis: None = ..., **options: object
    ) -> E: ...
    @overload
    def __call__(self, *args: P.args, **options: P.kwargs) -> Any: ...


class Command(NamedTuple):
    """The little that a command needs beyond its function's signature and docstring."""

    name: str
    # Of one node set's answer: 0 for a number, 1 for a vector, 2 for a matrix, 3 for several. A
    # function gets the call's options. `None` is as many as the values have.
    axes: int | Callable[[Mapping[str, Any]], int] | None
    examples: tuple[str, ...]  # What follows `gvan NAME`.


# Every answer function. `None` marks one whose command is written by hand, in `cli/answers/`.
ANSWER_FUNCTIONS: dict[Callable[..., Any], Command | None] = {}

_document = documented("""
    nodes : array_like
        Numbers, number text, symbols, or a family of `gv.nodes`. A float means its binary value.
    terms : int, optional
        The number of functions, if it is not the number of nodes.
    degree : int or sequence of int
        The degree, or a list of the powers to use. `basis=powers(…)` needs none.
    weights : array_like, optional
        For each node, or each value. They multiply the squared residuals: they are `w**2` for
        NumPy's `w`.
    sigma : number or array_like, optional
        In place of `weights`: standard deviations, as in SciPy. The weights are exactly 1/sigma².
    missing : {"raise", "drop"}
        What to do with a point whose node, value or weight is NaN, `None`, masked or `pd.NA`.
    to : {"exact", "float64", "float32", "arb"} or GF, optional
        The kind of result; floats are correctly rounded. By default it follows the input.
    digits : int, optional
        Every entry to this many proved digits: mpmath's numbers, or balls with `to="arb"`.
    layout : {"increasing", "decreasing", "paper"}
        With M functions, V[i, j] is x_i^j, x_i^(M−1−j) or x_j^i.
    multiplicities : sequence of int, optional
        A node of multiplicity m stands for the derivatives of order 0 … m−1 there.
    basis : str or Basis
        The functions in the place of the powers: a name, or an object of `gv.bases`.
    axis : int, optional
        `nodes` holds many node sets along this axis. The result has the other axes first.
    origin : date, optional
        For nodes that are dates: the time 0. By default the earliest.
    unit : str or duration, optional
        For nodes that are dates or durations: the time 1. By default `"days"`.
    Array = ndarray, mpmath.matrix, sympy.Matrix, arb_mat or acb_mat
    Number = NumPy, mpmath, sympy or python-flint scalar
    RepeatedNodesError
        If two nodes are equal.
    SingularError
        If V is singular in this basis or field.
    InputError
        If an argument cannot be read.
""")


def answer_function(
    command: str | None = None,
    *examples: str,
    axes: int | Callable[[Mapping[str, Any]], int] | None = None,
) -> Callable[[Callable[P, Result[F, S, D, E, B]]], AnswerFunction[P, F, S, D, E, B]]:
    """Declares a job. The function stays itself, so a call costs nothing more.

    Its docstring is completed from the shared entries above. With the name of a `command`, `gvan`
    makes that from the signature and the docstring.
    """

    def declare(function: Callable[P, Result[F, S, D, E, B]]) -> AnswerFunction[P, F, S, D, E, B]:
        ANSWER_FUNCTIONS[function] = Command(command, axes, examples) if command else None
        return cast(AnswerFunction[P, F, S, D, E, B], _document(function))

    return declare
