"""The types in the answer functions' signatures."""

from __future__ import annotations

import datetime
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from ..arithmetic.finite import GF
from ..parsing.times import Unit
from ..systems.basis import Basis, BasisName

FloatType = (
    Literal["float64", "float32", "complex128", "complex64"]
    | type[float | complex | np.inexact[Any]]
    | np.dtype[np.inexact[Any]]
)
# The class of arrays stands for a `galois` field.
To = FloatType | Literal["exact", "arb"] | GF | type[np.ndarray] | None
FloatArray = NDArray[np.inexact[Any]]
BasisLike = BasisName | Basis
Counts = Iterable[int]
Order = int | Sequence[int] | Mapping[Any, Any]
UnitLike = Unit | datetime.timedelta | np.timedelta64
