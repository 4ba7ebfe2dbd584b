"""Auditing the factors of V = L·U, or their inverses."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import numpy as np

from ...jobs.lu import lu
from ...systems.layouts import LAYOUTS
from ..measuring.builtin import Builtin
from ..measuring.case import Case
from ..measuring.conventions import Convention, proved_apart
from ..measuring.results import FailureError
from ..measuring.task import AuditTask
from .with_numpy import vander

_NO_PIVOTING = "only factors without pivoting can be measured"


class Lu(AuditTask):
    function = staticmethod(lu)
    dimensions = 2

    def pieces(self, result: object, case: Case) -> Sequence[object]:
        """The two factors, or one matrix. SciPy's P, L, U will do if P exchanges nothing."""
        if not isinstance(result, list | tuple):
            return [result]
        if len(result) == 3 and all(map(_is_matrix, result)):
            if not np.array_equal(result[0], np.eye(len(result[0]))):
                raise FailureError(f"P exchanges rows; {_NO_PIVOTING}")
            return [result[0][0, :0], *result[1:]]  # An empty piece keeps the others' numbers.
        if len(result) == 2 and _is_matrix(result[0]) and _has_rows_exchanged(result[0]):
            raise FailureError(f"the rows of L are exchanged; {_NO_PIVOTING}")
        return result if len(result) == 2 else [result]

    def conventions(self, case: Case) -> Iterator[Convention]:
        for layout in LAYOUTS:
            yield (apart := proved_apart(layout))
            if case.option("terms") is None:
                yield apart.then("stacked", _stacked)
                yield apart.then("packed", _packed)

    def builtins(self, case: Case, layout: str) -> dict[str, Builtin]:
        def eliminate() -> tuple[np.ndarray, ...]:
            upper = vander(case, layout).copy()
            lower = np.eye(len(upper), dtype=upper.dtype)
            side = min(upper.shape)
            for k in range(side):
                lower[k + 1 :, k] = upper[k + 1 :, k] / upper[k, k]
                upper[k + 1 :] -= np.outer(lower[k + 1 :, k], upper[k])
            lower, upper = lower[:, :side], np.triu(upper)[:side]
            if case.option("inverse"):  # An upper triangle makes LAPACK exchange no rows.
                return np.linalg.inv(lower.T).T, np.linalg.inv(upper)
            return lower, upper

        return {"elimination": Builtin(eliminate, operations=len(case.nodes) ** 3)}


def _is_matrix(piece: object) -> bool:
    return isinstance(piece, np.ndarray) and piece.ndim == 2


def _has_rows_exchanged(lower: np.ndarray) -> bool:
    """Whether its rows make a lower triangle only in another order."""
    lengths = [len(np.trim_zeros(row, "b")) for row in lower]
    limits = np.arange(1, len(lower) + 1)
    return bool((lengths > limits).any() and (sorted(lengths) <= limits).all())


def _stacked(flat: np.ndarray) -> np.ndarray:
    """L above U, as one file can hold them."""
    return flat.reshape(-1, math.isqrt(len(flat) // 2))


def _packed(flat: np.ndarray) -> np.ndarray:
    """In one square without L's diagonal, as LAPACK has them."""
    lower, upper = np.split(_stacked(flat), 2)
    return np.where(np.tri(len(lower), k=-1, dtype=bool), lower, upper)
