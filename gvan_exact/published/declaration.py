"""`@published_method`: what gives a function of `gv.methods` its types and its shared docs."""

# The last overload takes what the others leave, so its overlap with them is meant.
# mypy: disable-error-code="overload-overlap"
from __future__ import annotations

import functools
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Literal, ParamSpec, Protocol, TypeVar, cast, overload

from ..arithmetic.backend import Backend
from ..parsing.intervals import admitting_intervals
from ..posing.signatures import FloatArray
from ..support.docstrings import documented

if TYPE_CHECKING:
    from sympy import Matrix

P = ParamSpec("P")
R = TypeVar("R")
Exact = Literal["exact"]
BackendLike = Literal["float64", "float32"] | Exact | Backend


class MethodFunction(Protocol[P]):
    """What an editor sees: `backend`, by name or in place 3, 4 or 5, tells the result's type."""

    __name__: str

    @overload
    def __call__(self, *args: Any, backend: Exact, **options: Any) -> Matrix: ...
    @overload
    def __call__(self, *args: Any, backend: Backend[R], **options: Any) -> R: ...
    @overload
    def __call__(
        self, _1: Any, _2: Any, backend: Exact, /, *args: Any, **options: Any
    ) -> Matrix: ...
    @overload
    def __call__(
        self, _1: Any, _2: Any, backend: Backend[R], /, *args: Any, **options: Any
    ) -> R: ...
    @overload
    def __call__(
        self, _1: Any, _2: Any, _3: Any, backend: Exact, /, *args: Any, **options: Any
    ) -> Matrix: ...
    @overload
    def __call__(
        self, _1: Any, _2: Any, _3: Any, backend: Backend[R], /, *args: Any, **options: Any
    ) -> R: ...
    @overload
    def __call__(
        self, _1: Any, _2: Any, _3: Any, _4: Any, backend: Exact, /, *args: Any, **options: Any
    ) -> Matrix: ...
    @overload
    def __call__(
        self, _1: Any, _2: Any, _3: Any, _4: Any, backend: Backend[R], /, *args: Any, **options: Any
    ) -> R: ...
    @overload
    def __call__(self, *args: P.args, **options: P.kwargs) -> FloatArray: ...


_document = documented("""
    nodes : array_like
        Numbers, number text, symbols (for `"exact"`), or a family of `gv.nodes`.
    method : {"balanced", "balanced-scaled", "traub", "mikkawy", "yang", "compensated"}
        The first is the paper's. The last is as accurate as `traub` in twice the precision.
    esp : str
        For `closed-form`, `eisinberg` and `man`: any method of `gv.methods.esp`.
    backend : {"float64", "float32", "exact"} or Backend
        The arithmetic: also `gv.MP`, `gv.Ball`, `gv.GF` or your own. Input is rounded to it once.
    order : {"given", "leja", "increasing"}
        The order in which the method takes the nodes. The result is in the caller's order.
    layout : {"increasing", "decreasing", "paper"}
        V[i, j] is x_i^j, x_i^(N−1−j) or x_j^i.
    Array = ndarray, mpmath.matrix or sympy.Matrix
    RepeatedNodesError
        If two nodes are equal, or become so in the backend.
    BackendError
        If the backend cannot hold the input, or cannot run the method.
    InputError
        If an argument cannot be read.
""")


def published_method(function: Callable[P, Any]) -> MethodFunction[P]:
    """The function, with its docstring completed from the shared entries above."""

    @functools.wraps(_document(function))
    def method(*arguments: P.args, **options: P.kwargs) -> Any:
        return admitting_intervals(function, *arguments, **options)

    return cast(MethodFunction[P], method)
