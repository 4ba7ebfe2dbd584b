"""Exact answers, in the field that the input calls for."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from ...fields.field import Field
from ...fields.generic_roots.field import EntangledError
from ...fields.generic_roots.recognition import generic_roots
from ...kernels.exact import kernels_for
from ...kernels.generic_roots import GenericRootKernels
from ...support.limits import ASK_FOR_DIGITS, check_bytes
from ...values.numbers import Numbers, object_array
from ...values.precision import ARITHMETIC_LOCK
from ...values.scalars import from_sympy
from ..batch import Batch
from ..inputs import Given, Input, Inputs
from ..problem import Analytic, Cost, Problem, dividing_exactly, table_of
from ..result_type import ResultType, arranged

if TYPE_CHECKING:
    import sympy

# The entries, and the function that turns any part of them into a sympy matrix.
ExactTable = tuple[np.ndarray, Callable[[np.ndarray], "sympy.Matrix"]]


class Exact(ResultType):
    def check_size(self, batch: Batch, cost: Cost) -> None:
        check_bytes(cost.entries, cost.growth * batch.first.inputs.principal.height, ASK_FOR_DIGITS)

    def deliver(self, batch: Batch) -> object:
        with ARITHMETIC_LOCK:
            return arranged(batch.first, *_exact_table(batch.first))


def expressions(problem: Problem) -> np.ndarray:
    """The problem's table as sympy expressions."""
    Exact().check_size(Batch(problem), problem.cost())
    with ARITHMETIC_LOCK:
        table, export = _exact_table(problem)
        return object_array(export(table)).reshape(problem.lines, problem.width)


def _exact_table(problem: Problem) -> ExactTable:
    if isinstance(problem, Analytic):
        return problem.closed_form(), _sympy_matrix
    with dividing_exactly(problem):
        return _on_generic_roots(problem) or _in_the_exact_field(problem)


def _on_generic_roots(problem: Problem) -> ExactTable | None:
    """For roots that are neither radicals nor cosines. Those have small fields of their own."""
    if not any(numbers.has_long_roots for numbers in problem.inputs):
        return None
    if (found := generic_roots(list(problem.inputs))) is None:
        return None
    from ...fields.generic_roots.expressions import ExpressionWriter

    field, arrays = found
    field.check_terms(problem.lines * problem.width)
    try:
        table = table_of(problem, GenericRootKernels(field), problem.inputs.named(arrays))
        return table, ExpressionWriter(field).export
    except EntangledError:
        return None


def _in_the_exact_field(problem: Problem) -> ExactTable:
    field, given = problem.inputs.in_exact_field()
    if problem.shortcuts().is_linear_in_data and (pieces := _split_data(problem, field, given)):
        return _by_linearity(problem, pieces), _sympy_matrix
    _check_terms(problem, field, given)
    return table_of(problem, kernels_for(field), given), field.export


def _check_terms(problem: Problem, field: Field, given: Given, tables: int = 1) -> None:
    entries, nodes = problem.lines * problem.width, given[problem.inputs.principal_name]
    field.check_terms(tables * entries, nodes, problem.cost().esp_degree)


def _split_data(problem: Problem, field: Field, given: Given) -> dict[sympy.Expr, Numbers]:
    """The data as Σ monomial·column, for monomials in the symbols that only the data have."""
    from ...fields.rational_functions import RationalFunctions

    others, data = dict(given), problem.inputs.data
    if problem.inputs[data].is_rational or not isinstance(field, RationalFunctions):
        return {}
    pieces = field.split(others.pop(data), np.concatenate(list(others.values()))) or {}
    if set(pieces) == {1}:
        return {}
    return {
        monomial: Numbers(from_sympy(field.expression(element)) for element in column)
        for monomial, column in pieces.items()
    }


def _by_linearity(problem: Problem, pieces: dict[sympy.Expr, Numbers]) -> np.ndarray:
    """y0·w0 + y1·w1 + …, which one common denominator would make unreadable."""
    import sympy

    data, columns = problem.inputs.data, {f"piece {k}": y for k, y in enumerate(pieces.values())}
    inputs: dict[str, Input | Numbers] = {**problem.inputs.by_name, data: columns["piece 0"]}
    field, given = Inputs(**inputs, **columns).in_exact_field()
    _check_terms(problem, field, given, len(pieces))
    kernels = kernels_for(field)
    tables = [table_of(problem, kernels, given | {data: given[name]}).ravel() for name in columns]
    return object_array(
        sympy.Add(*(monomial * field.expression(c) for monomial, c in zip(pieces, entry)))
        for entry in zip(*tables)
    )


def _sympy_matrix(expressions: np.ndarray) -> sympy.Matrix:
    import sympy

    return sympy.Matrix(expressions.reshape(len(expressions), -1).tolist())
