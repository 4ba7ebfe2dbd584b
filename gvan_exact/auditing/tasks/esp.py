"""Auditing the elementary symmetric polynomials."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator, Sequence, Sized
from dataclasses import replace
from functools import partial

import numpy as np
from numpy import polynomial

from ...jobs.esp import esp
from ...proof.results.expansions import Expansion, Expansions
from ...support.errors import InputError
from ..measuring.builtin import Builtin, published, unless
from ..measuring.case import Case
from ..measuring.conventions import Ask, Convention, Source, in_any_order, reverse
from ..measuring.task import AuditTask


class Esp(AuditTask):
    function = staticmethod(esp)

    def conventions(self, case: Case) -> Iterator[Convention]:
        """The degrees run along the last axis until `transposed`, which therefore comes last."""
        steps = {"no-sigma0": lambda table: table[..., 1:], "reversed": reverse}
        if not case.option("log"):
            steps = {"alternating": _alternate, **steps}
        of_tables = steps | {"transposed": np.transpose}
        if case.option("leave_two_out"):
            yield from Convention().varied(of_tables)
            return
        if case.option("leave_one_out"):
            yield from in_any_order(Convention().varied(of_tables), case, 0)
            return
        yield from Convention().varied(steps)
        omitting = Source((("leave_one_out", True),))
        table = Convention(("leave-one-out",), source=omitting, only_for_matrices=True)
        yield from table.varied(of_tables)
        if not case.option("log"):
            rows = (lambda flat: flat.reshape(len(case.nodes), -1),)
            table = Convention(("triangle",), None, rows, Source((), _prefixes), True)
            yield from table.varied(of_tables)
            yield from table.then("from-empty-set", _with_empty_set).varied(of_tables)

    def pieces(self, result: object, case: Case) -> Sequence[object]:
        """A polynomial object gives its coefficients, in the order in which it holds them.
        A triangle of ever longer rows is filled up with zeros."""
        if isinstance(result, list | tuple) and all(isinstance(row, Sized) for row in result):
            lengths = list(map(len, result))
            if len(lengths) > 1 and lengths == list(range(lengths[0], lengths[-1] + 1)):
                return [[[*row, *[0] * (lengths[-1] - len(row))] for row in result]]
        return [getattr(result, "coef", result)]

    def check(self, case: Case) -> None:
        if case.option("log"):
            plain = case.ask(log=False, to=Expansions())
            assert isinstance(plain, Expansion)
            if not plain.head.any(axis=-1).all():
                raise InputError(
                    "an ESP is zero, and its logarithm has no error to measure; audit without "
                    "log, or with a lower up_to"
                )

    def builtins(self, case: Case, layout: str) -> dict[str, Builtin]:
        x, up_to, leaves_one = case.nodes, case.option("up_to"), bool(case.option("leave_one_out"))

        def of_subsets(sigma: Callable[[np.ndarray], np.ndarray]) -> np.ndarray:
            omitted = leaves_one + 2 * bool(case.option("leave_two_out"))
            subsets = itertools.combinations(range(len(x)), omitted)
            rows = np.array([np.atleast_1d(sigma(np.delete(x, list(gone)))) for gone in subsets])
            return rows if omitted else rows[0]

        def finished(run: Callable[[], object]) -> np.ndarray:
            table = np.asarray(run())
            if up_to is not None:
                table = np.pad(table, [(0, 0)] * (table.ndim - 1) + [(0, up_to)])[..., : up_to + 1]
            return np.emath.log(table) if case.option("log") else table

        no_pairs = unless(not case.option("leave_two_out"), "it cannot leave two nodes out")
        methods = published(case, no_pairs, leave_one_out=leaves_one) | {
            "numpy": Builtin(partial(of_subsets, lambda v: _alternate(np.atleast_1d(np.poly(v))))),
            "numpy/polyfromroots": Builtin(
                partial(of_subsets, lambda v: polynomial.polynomial.polyfromroots(-v)[::-1])
            ),
        }
        times = len(x) if leaves_one else 1
        return {
            name: replace(b, run=partial(finished, b.run), operations=times * b.operations)
            for name, b in methods.items()
        }


def _alternate(table: np.ndarray) -> np.ndarray:
    """(−1)^j·σ_j: the coefficients of Π (t − x_i), from the highest power."""
    return np.where(np.arange(table.shape[-1]) % 2, -table, table)


def _prefixes(case: Case, ask: Ask) -> list[object]:
    up_to = len(case.nodes) if case.option("up_to") is None else case.option("up_to")
    return [ask(nodes=case.nodes[: n + 1], up_to=up_to) for n in range(len(case.nodes))]


def _with_empty_set(triangle: np.ndarray) -> np.ndarray:
    first = np.zeros_like(triangle[:1])
    first[0, 0] = triangle[0, 0]
    return np.concatenate([first, triangle])
