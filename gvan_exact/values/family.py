"""The sequence type that the node families return."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from .numbers import Numbers
from .rounding import to_floats
from .scalars import to_sympy

if TYPE_CHECKING:
    import sympy
    from numpy.typing import DTypeLike


class Family(Sequence["sympy.Expr"]):
    """Exact nodes, as the functions of `gv.nodes` return them.

    Items are sympy numbers; `np.asarray` gives the correctly rounded doubles. Pass the family
    itself to an answer function, and not a list of its items: it is much quicker.

    Examples
    --------
    >>> import numpy as np, gvan_exact as gv
    >>> x = gv.nodes.gauss_legendre(2)
    >>> x[1], np.asarray(x).tolist()
    (sqrt(3)/3, [-0.5773502691896257, 0.5773502691896257])
    """

    _multiplicities: Sequence[int] = ()

    def __init__(self, label: str, numbers: Numbers, multiplicities: Sequence[int] = ()) -> None:
        self._label, self._numbers, self._multiplicities = label, numbers, multiplicities

    @property
    def multiplicities(self) -> list[int]:
        """How often each node is a root of its polynomial: 1, except in `polynomial_roots`."""
        return list(self._multiplicities) or [1] * len(self)

    def __len__(self) -> int:
        return len(self._numbers)

    def __getitem__(self, index: int | slice) -> sympy.Expr | list[sympy.Expr]:
        picked = self._numbers.values[index]
        return list(map(to_sympy, picked)) if isinstance(index, slice) else to_sympy(picked)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> np.ndarray:
        if dtype is not None and np.dtype(dtype) == object:
            return np.array(self[:], dtype=object)
        if self._numbers.is_symbolic:
            raise TypeError(f"{self} holds symbols, which have no floating-point value")
        single = dtype is not None and np.dtype(dtype) in (np.float32, np.complex64)
        return np.asarray(to_floats(self._numbers, "float32" if single else "float64"), dtype)

    def __repr__(self) -> str:
        return self._label
