"""Auditing partial fractions. The nodes are the poles, and `rhs` is the numerator."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from ...jobs.partial_fractions import partial_fractions
from ...parsing.objects import Shape
from ...systems.polynomials import read_polynomial
from ...values.numbers import Numbers
from ..measuring.builtin import Builtin, from_scipy, unless
from ..measuring.case import Case, Options
from ..measuring.conventions import Ask, Convention, Source, in_any_order
from ..measuring.results import FailureError, Gathered
from ..measuring.task import AuditTask


class PartialFractions(AuditTask):
    function = staticmethod(partial_fractions)
    nodes = "poles"
    data = "numerator"
    data_is_per_node = False

    def read_data(self, given: object, nodes: Numbers, options: Options) -> tuple[Numbers, Shape]:
        coefficients = read_polynomial("rhs", given, options.get("variable"), nodes)
        return coefficients, (len(coefficients),)

    def pieces(self, result: object, case: Case) -> Sequence[object]:
        """A vector for each pole, or all of them in one; or SciPy's and MATLAB's (r, p, k)."""
        if not isinstance(result, list | tuple):
            return [result]
        size = sum(_multiplicities(case))
        is_triple = len(result) == 3 and all(isinstance(z, np.ndarray | list) for z in result)
        if is_triple and len(result[0]) == len(result[1]) == size:
            return _matched(case, *result)
        return result

    def conventions(self, case: Case) -> Iterable[Convention]:
        """SciPy and MATLAB read the numerator from its highest power."""
        ends = np.cumsum(_multiplicities(case))

        def highest_first(flat: np.ndarray) -> np.ndarray:
            return np.concatenate([terms[::-1] for terms in np.split(flat, ends)])

        falling = Convention(("numerator-decreasing",), source=Source((), _of_reversed_numerator))
        steps = {"highest-first": highest_first}
        plain = [*Convention().varied(steps), *falling.varied(steps)]
        return in_any_order(plain, case, 0, last=True)

    def builtins(self, case: Case, layout: str) -> dict[str, Builtin]:
        poles, numerator = case.nodes, case.data
        is_easy = case.has_simple_rows and len(numerator) <= len(poles)
        obstacle = unless(is_easy, "it takes a proper fraction with simple poles")

        def cover_up() -> np.ndarray:
            differences = poles[:, None] - poles + np.eye(len(poles), dtype=case.dtype)
            return np.polyval(numerator[::-1], poles) / differences.prod(axis=1)

        def residue() -> np.ndarray:
            from scipy.signal import residue

            residues, found, _ = residue(numerator[::-1], np.poly(poles))
            return residues[np.abs(poles[:, None] - found).argmin(axis=1)]

        return {
            "cover-up": Builtin(cover_up, obstacle),
            "scipy/residue": from_scipy("signal", residue, obstacle),
        }


def _multiplicities(case: Case) -> list[int]:
    counts = case.option("multiplicities")
    return [1] * len(case.nodes) if counts is None else list(counts)


def _matched(case: Case, residues: np.ndarray, poles: np.ndarray, whole: np.ndarray) -> Gathered:
    """Each residue goes to the pole nearest to its p, and k is turned to start at degree 0."""
    nearest = np.abs(np.array(poles, complex).reshape(-1, 1) - case.nodes).argmin(axis=1)
    if np.bincount(nearest, minlength=len(case.nodes)).tolist() != _multiplicities(case):
        raise FailureError("the poles p in its (r, p, k) are not the given ones")
    order = np.argsort(nearest, kind="stable").tolist()
    degrees = range(len(whole))[::-1][: len(np.trim_zeros(whole, "f"))]
    return Gathered(
        [*(residues[i] for i in order), *(whole[j] for j in degrees)],
        [*((0, i) for i in order), *((2, j) for j in degrees)],
        "it gives (r, p, k). Only r and k are measured; p says which pole a residue belongs to.",
    )


def _of_reversed_numerator(case: Case, ask: Ask) -> list[object]:
    pieces = ask(numerator=case.data[::-1])
    assert isinstance(pieces, list)
    return pieces
