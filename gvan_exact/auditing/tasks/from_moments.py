"""Auditing nodes and weights from moments. The audit's nodes are the moments."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any

import mpmath
import numpy as np

from ...jobs.from_moments import from_moments
from ...kernels.balls import BallKernels
from ...proof.results.expansions import Expansion
from ...support.errors import InputError
from ...systems.basis import read_basis
from ...systems.operator import Operator
from ...systems.system import System
from ...values.doubles import Doubles
from ...values.precision import working_precision
from ..measuring.builtin import ONLY_PLAIN, Builtin, unless
from ..measuring.case import Case, same_precision
from ..measuring.conventions import Ask, Convention, Source
from ..measuring.results import Gathered
from ..measuring.task import AuditTask
from .gauss import Rule, columns, golub_welsch, nodes_and_weights

_TILT = 2**-10 / np.pi  # Rounding may part equal real parts, but by less than this times the gap.


class FromMoments(AuditTask):
    function = staticmethod(from_moments)
    nodes = "moments"
    takes = "numbers"

    def check(self, case: Case) -> None:
        nodes: Any = case.ask(to="arb")[0]  # type: ignore[index]
        if 2 * (n := nodes.nrows()) != len(case.nodes):
            raise InputError(
                f"{n} node(s) give all these moments, and a change in the last digit would give "
                f"more. To audit a method for so many nodes, give it just {2 * n} moments"
            )

    def pieces(self, result: object, case: Case) -> Sequence[object]:
        """The nodes may come in any order."""
        pair: Any = nodes_and_weights(result)
        with suppress(ValueError, TypeError):
            x, w = (list(np.ravel(v) if isinstance(v, np.ndarray) else v) for v in pair)
            if len(x) == len(w) and (order := _order(x)) != sorted(order):
                places = [(piece, k) for piece in (0, 1) for k in order]
                note = "its nodes are in another order, which is allowed for."
                return Gathered([(x, w)[piece][k] for piece, k in places], places, note)
        return pair

    def conventions(self, case: Case) -> Iterable[Convention]:
        return Convention(source=Source((), _in_order)).varied({"columns": columns})

    def builtins(self, case: Case, layout: str) -> dict[str, Builtin]:
        m, n = case.nodes, len(case.nodes) // 2
        hankel = m[np.arange(n)[:, None] + np.arange(n + 1)]

        def with_weights(x: np.ndarray) -> Rule:
            x = x[_order(x)]
            return x, np.linalg.solve(np.vander(x, increasing=True).T, m[:n])

        def prony() -> Rule:
            falling = np.linalg.solve(hankel[:, :-1], -hankel[:, -1])[::-1]
            return with_weights(np.roots(np.insert(falling, 0, 1)))

        def pencil() -> Rule:
            return with_weights(np.linalg.eigvals(np.linalg.solve(hankel[:, :-1], hankel[:, 1:])))

        def cholesky() -> Rule:
            upper = np.linalg.solve(np.linalg.cholesky(hankel[:, :-1]), hankel)
            diagonal = upper.diagonal()
            levels = np.diff(np.insert(upper.diagonal(1) / diagonal, 0, 0))
            return golub_welsch(levels, (diagonal[1:] / diagonal[:-1]) ** 2, m[0])

        not_plain = unless(case.is_plain, ONLY_PLAIN)
        not_real = unless(np.isrealobj(m), "it takes the moments of a positive weight function")
        return {
            "chebyshev": Builtin(lambda: _modified_chebyshev(case)),
            "golub-welsch": Builtin(cholesky, not_plain or not_real),
            "prony": Builtin(prony, not_plain),
            "matrix-pencil": Builtin(pencil, not_plain),
        }


def _order(nodes: Iterable[Any]) -> list[int]:
    x = np.array(list(map(complex, nodes)))
    return np.argsort(x.real + _TILT * x.imag, kind="stable").tolist()


def _in_order(case: Case, ask: Ask) -> list[object]:
    """The true nodes and weights, in the order that `pieces` gives to a candidate's."""
    pair: Any = ask()
    order = _order(pair[0].rounded if isinstance(pair[0], Expansion) else pair[0])

    def picked(vector: Any) -> object:
        if isinstance(vector, Expansion):
            return Expansion(*(field[order] for field in vector))
        return (
            vector[order]
            if isinstance(vector, np.ndarray)
            else mpmath.matrix([vector[k] for k in order])
        )

    return list(map(picked, pair))


def _modified_chebyshev(case: Case) -> Rule:
    """Gautschi's form (1982, SIAM J. Sci. Stat. Comput. 3), then `golub_welsch`. Row k has the sums
    of π_k·p_l, for the monic orthogonal π_k and the basis's p_l.
    """
    system = System(Doubles(case.nodes.astype(complex)), read_basis(case.option("basis")))
    with working_precision(128):
        kernels = BallKernels(128, is_real=False)
        basis = Operator(system, kernels, system.inputs.loaded(kernels.load))
        terms = [*(basis.recurrence() or ()), np.ones(1) if basis.scales is None else basis.scales]
        doubles = [z if z.imag.any() else z.real for z in (t.astype(complex) for t in terms)]
    a, b, c, scales = (z.astype(same_precision(z, case.dtype)) for z in doubles)
    row = case.nodes / scales
    before, total, levels, couplings = np.zeros_like(row), row[0], [], []
    for k in range(len(row) // 2):
        times_x = (row[1:] - (b * row[:-1]) + c * np.insert(row[:-2], 0, 0)) / a
        coupling = times_x[k - 1] / before[k - 1] if k else 0
        levels.append((times_x[k] - coupling * before[k]) / row[k])
        couplings += [coupling] * (k > 0)
        before, row = row, times_x - levels[-1] * row[:-1] - coupling * before[: len(a)]
        row[: k + 1] = 0
        a, b, c = a[:-1], b[:-1], c[:-1]
    return golub_welsch(np.array(levels), np.array(couplings, row.dtype), total)
