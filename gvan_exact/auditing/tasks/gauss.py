"""Auditing a Gauss rule. A candidate gets n, and no floats."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from ...jobs.gauss import gauss, integral_of_the_weight
from ...nodes import zeros
from ...parsing.objects import read_array
from ...support.errors import InputError
from ...systems.basis import Basis, read_basis
from ...systems.zeros import own_zeros, parameters_of
from ...values.numbers import Numbers
from ...values.rounding import to_floats
from ...values.scalars import read_count
from ..measuring.builtin import Builtin, from_scipy, unless
from ..measuring.case import Case, Options
from ..measuring.conventions import Convention
from ..measuring.task import AuditTask

Rule = tuple[np.ndarray, np.ndarray]

_SCIPY = {
    "legendre": "roots_legendre",
    "chebyshev": "roots_chebyt",
    "chebyshev_u": "roots_chebyu",
    "jacobi": "roots_jacobi",
    "hermite": "roots_hermite",
    "hermite_e": "roots_hermitenorm",
    "laguerre": "roots_genlaguerre",
}
_NUMPY = {
    "legendre": np.polynomial.legendre.leggauss,
    "hermite": np.polynomial.hermite.hermgauss,
    "hermite_e": np.polynomial.hermite_e.hermegauss,
    "laguerre": np.polynomial.laguerre.laggauss,
}


class Gauss(AuditTask):
    function = staticmethod(gauss)
    nodes = "n"
    takes = "count"

    def own_nodes(self, given: object, options: Options) -> object:
        """The rule's nodes, from their number or from themselves, as a sweep gives them."""
        numbers, _ = read_array("n", given)
        first, basis = numbers.values[0], options.get("basis", "legendre")
        is_count = len(numbers) == 1 and not numbers.known_distinct and getattr(first, "q", 0) == 1
        n = read_count("n", int(first), 1) if is_count else len(numbers)
        x = np.asarray(zeros(basis, n))
        if not (is_count or np.allclose(np.sort(to_floats(numbers, "float64")), np.sort(x))):
            raise InputError(
                f"the task gauss takes the number of nodes. These {n} numbers are not the nodes of "
                f"{read_basis(basis)!r}; to audit weights on them, use quadrature_weights"
            )
        return x

    def pieces(self, result: object, case: Case) -> Sequence[object]:
        return nodes_and_weights(result)

    def conventions(self, case: Case) -> Iterable[Convention]:
        steps = {"reversed": lambda flat: flat.reshape(2, -1)[:, ::-1].ravel(), "columns": columns}
        return Convention().varied(steps)

    def builtins(self, case: Case, layout: str) -> dict[str, Builtin]:
        basis, n = read_basis(case.option("basis")), len(case.nodes)
        name, parameters = basis.label.partition("(")[0], parameters_of(basis, n)

        def by_eigenvectors() -> Rule:
            terms = to_floats(Numbers(own_zeros(basis, n).terms), case.dtype)
            total = to_floats(Numbers([integral_of_the_weight(basis, None)]), case.dtype)
            return _moved(basis, golub_welsch(terms[:n], terms[n:], total), case.dtype)

        def scipy() -> Rule:
            from scipy import special

            exponents = to_floats(parameters, "float64").tolist() or [0] * (name == "laguerre")
            return _moved(basis, getattr(special, _SCIPY[name])(n, *exponents), "float64")

        has_none = f"it has no rule for {basis!r}"
        return {
            "golub-welsch": Builtin(by_eigenvectors),
            "scipy": from_scipy("special", scipy, unless(name in _SCIPY, has_none)),
            "numpy": Builtin(
                lambda: _moved(basis, _NUMPY[name](n), "float64"),
                unless(name in _NUMPY and not parameters, has_none),
            ),
        }


def nodes_and_weights(result: object) -> Sequence[object]:
    """A pair of vectors, or one table. SciPy may add the sum of the weights.

    A list or an array of two rows is a pair too, unless it may be the table of two nodes.
    """
    rows: Any = result
    if isinstance(result, tuple) and len(result) in (2, 3):
        return result[:2]
    if isinstance(result, list | np.ndarray) and np.ndim(result) == 2 == len(rows) != len(rows[0]):
        return tuple(rows)
    return [result]


def columns(flat: np.ndarray) -> np.ndarray:
    """A row for each node, with its weight."""
    return flat.reshape(2, -1).T


def golub_welsch(levels: np.ndarray, couplings: np.ndarray, total: object) -> Rule:
    """From the eigenvectors of the Jacobi matrix (Golub and Welsch, 1969, Math. Comp. 23)."""
    beside = np.diag(np.emath.sqrt(couplings), 1)
    jacobi = np.diag(levels) + beside + beside.T
    x, vectors = (np.linalg.eig if np.iscomplexobj(jacobi) else np.linalg.eigh)(jacobi)
    lengths = (vectors**2).sum(axis=0) if np.iscomplexobj(jacobi) else 1
    return x, total * vectors[0] ** 2 / lengths


def _moved(basis: Basis, rule: Rule, dtype: str) -> Rule:
    if basis.interval is None:
        return rule
    t, w = rule
    (a, b), (low, high) = to_floats(basis.interval, dtype), basis.own_interval
    return a + (t - low) * (b - a) / (high - low), w * (b - a) / (high - low)
