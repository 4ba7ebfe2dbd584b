"""A user's own three-term recurrence."""

from __future__ import annotations

import re
from collections.abc import Callable

import numpy as np
from flint import fmpq

from ...fields.equality import are_equal
from ...kernels.generic import Kernels
from ...parsing.objects import read_array, read_scalar
from ...support.errors import InputError, brief
from ...support.verdict import Verdict
from ...values.numbers import Numbers
from ..basis import Basis, Recurrence, ThreeTerm, documented_basis, joined


@documented_basis
def recurrence(a: object, b: object, c: object, *, interval: object = None) -> Basis:
    """The polynomials p_{j+1} = (a_j·x + b_j)·p_j − c_j·p_{j−1}, from p_0 = 1 and p_{−1} = 0.

    Parameters
    ----------
    a, b, c : sequence, number, or function of j
        From j = 0, so c_0 is given but has no effect. n functions need n − 1 of each.

    Raises
    ------
    InputError
        If an a_j is zero or a sequence is too short, when the basis is used.

    Examples
    --------
    >>> import gvan_exact as gv
    >>> newton = gv.bases.recurrence(1, lambda j: -j, 0)
    >>> list(gv.matrix(["x"], terms=4, basis=newton))
    [1, x, x*(x - 1), x*(x - 2)*(x - 1)]
    """
    return Custom({"a": _Terms("a", a), "b": _Terms("b", b), "c": _Terms("c", c)}, interval)


def refuse_index_as_text(name: str, given: object, remedy: str) -> None:
    if isinstance(given, str) and re.search(r"(?<![\w.])j(?!\w)", given):
        raise InputError(
            f"j in {name} = {brief(given)!r} would be read as √−1. For the index give {remedy}; "
            "for √−1 write I"
        )


class _Terms:
    """One of the three sequences, however it was given."""

    def __init__(self, name: str, given: object) -> None:
        self.name = name
        self.function: Callable[[int], object] | None = None
        is_symbol = getattr(given, "is_Atom", False)  # sympy makes those callable.
        if callable(given) and not is_symbol:
            self.function = given
        else:
            refuse_index_as_text(name, given, "a function, as in lambda j: 2 * j")
            self.numbers, self.shape = read_array(name, given)
            if self.shape and max(self.shape) != len(self.numbers):
                raise InputError(f"{name} must be a number or a list, not of shape {self.shape}")

    def first(self, count: int) -> Numbers:
        if self.function is not None:
            first = int(self.name == "c")  # c_0 has no effect, and its formula may divide by 0.
            found = [0] * first + list(map(self.function, range(first, count)))
            return joined(*(read_scalar(f"{self.name}({j})", z) for j, z in enumerate(found)))
        if self.shape and len(self.numbers) < count:
            raise InputError(
                f"the recurrence has {len(self.numbers)} term(s) of {self.name}, but {count + 1} "
                f"functions need {count}"
            )
        return self.numbers.pick(range(count) if self.shape else [0] * count)


class Custom(ThreeTerm):
    spans_polynomials = True

    def __init__(self, terms: dict[str, _Terms], interval: object) -> None:
        super().__init__("recurrence(…)", interval)
        self.terms = terms

    def parameters(self, count: int) -> Numbers | None:
        if count == 1:
            return None
        a, b, c = (terms.first(count - 1) for terms in self.terms.values())
        for j, value in enumerate(a.values):
            if value == 0 or (not a.is_rational and are_equal(value, fmpq(0)) is not Verdict.NO):
                raise InputError(f"a[{j}] of the recurrence must not be zero")
        return joined(a, b, c)

    def recurrence(self, kernels: Kernels, steps: int, parameters: np.ndarray) -> Recurrence:
        return Recurrence(*parameters.reshape(3, len(parameters) // 3)[:, :steps])
