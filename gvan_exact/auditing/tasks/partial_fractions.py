"""Auditing partial fractions. The nodes are the poles, and `rhs` is the numerator."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ...jobs.partial_fractions import partial_fractions
from ...parsing.objects import Shape
from ...systems.polynomials import read_polynomial
from ...values.numbers import Numbers
from ..measuring.builtin import Builtin, from_scipy, unless
from ..measuring.case import Case, Options
from ..measuring.conventions import Ask, Convention, Source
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
        """A vector for each pole, or all of them in one."""
        return result if isinstance(result, list | tuple) else [result]

    def conventions(self, case: Case) -> Iterator[Convention]:
        """SciPy and MATLAB read the numerator from its highest power."""
        ends = np.cumsum(case.option("multiplicities") or [1] * len(case.nodes))

        def highest_first(flat: np.ndarray) -> np.ndarray:
            return np.concatenate([terms[::-1] for terms in np.split(flat, ends)])

        falling = Convention(("numerator-decreasing",), source=Source((), _of_reversed_numerator))
        for convention in (Convention(), falling):
            yield from convention.varied({"highest-first": highest_first})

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


def _of_reversed_numerator(case: Case, ask: Ask) -> list[object]:
    pieces = ask(numerator=case.data[::-1])
    assert isinstance(pieces, list)
    return pieces
