"""The types that an editor infers for results. mypy holds them; nothing here is run."""

from typing import Any, assert_type

import numpy as np
from flint import acb_mat, arb_mat
from numpy.typing import NDArray

import gvan_exact as gv

Floats = NDArray[np.inexact[Any]]


def inferred(x: list[float]) -> None:
    assert_type(gv.inverse(x, to="float64"), Floats)
    assert_type(gv.solve([x], [x], to=np.float32, axis=1), Floats)
    assert_type(gv.inverse(x, digits=30, layout="paper").digits, int)
    assert_type(gv.det(x, to="float64"), np.inexact[Any])
    assert_type(gv.lu(x, to="float64"), tuple[Floats, Floats])
    assert_type(gv.partial_fractions([1], x, to="float64"), list[Floats])
    assert_type(gv.regression(x, x, 1, to="float64"), gv.Regression[Floats])
    assert_type(gv.inverse([x], digits=30, axis=1), Any)
    assert_type(gv.inverse(x, to="arb", digits=30), arb_mat | acb_mat)
    gv.inverse(x, layuot="paper")  # type: ignore[call-overload]
