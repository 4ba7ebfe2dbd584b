"""Exact answers, in the field that the input calls for."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from ...fields.exact import exact_field
from ...fields.field import Field
from ...fields.generic_roots.field import EntangledError
from ...fields.generic_roots.recognition import generic_roots
from ...kernels.exact import kernels_for
from ...kernels.generic_roots import GenericRootKernels
from ...support.errors import SingularError
from ...support.limits import ASK_FOR_DIGITS, check_bytes
from ...values.numbers import Numbers, object_array
from ...values.precision import ARITHMETIC_LOCK
from ...values.scalars import from_sympy
from ..batch import Batch
from ..problem import Analytic, Cost, Problem, table_of
from ..result_type import ResultType, arranged

if TYPE_CHECKING:
    import sympy

# The entries, and the function that turns any part of them into a sympy matrix.
ExactTable = tuple[np.ndarray, Callable[[np.ndarray], "sympy.Matrix"]]


class Exact(ResultType):
    def check_size(self, batch: Batch, cost: Cost) -> None:
        check_bytes(cost.entries, cost.growth * batch.first.inputs[0].height, ASK_FOR_DIGITS)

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
    try:
        return _on_generic_roots(problem) or _in_the_exact_field(problem)
    except ZeroDivisionError as error:  # Symbolic weights of a fit may cancel.
        raise SingularError(problem.singular or f"there is no unique answer: {error}") from None


def _on_generic_roots(problem: Problem) -> ExactTable | None:
    """For roots that are neither radicals nor cosines. Those have small fields of their own."""
    if not any(numbers.has_long_roots for numbers in problem.inputs):
        return None
    if (found := generic_roots(problem.inputs)) is None:
        return None
    from ...fields.generic_roots.expressions import Writer

    field, arrays = found
    field.check_terms(problem.lines * problem.width)
    try:
        return table_of(problem, GenericRootKernels(field), *arrays), Writer(field).export
    except EntangledError:
        return None


def _in_the_exact_field(problem: Problem) -> ExactTable:
    field, arrays = exact_field(*problem.inputs)
    is_linear = problem.shortcuts().is_linear_in_data and not problem.inputs[-1].is_rational
    if is_linear and (pieces := _split_data(field, arrays)):
        return _by_linearity(problem, pieces), _sympy_matrix
    field.check_terms(problem.lines * problem.width, arrays[0], problem.cost().esp_degree)
    return table_of(problem, kernels_for(field), *arrays), field.export


def _split_data(field: Field, arrays: list[np.ndarray]) -> dict[sympy.Expr, Numbers]:
    """The data as Σ monomial·column, for monomials in the symbols that only the data have."""
    from ...fields.rational_functions import RationalFunctions

    if not isinstance(field, RationalFunctions):
        return {}
    pieces = field.split(arrays[-1], np.concatenate(arrays[:-1])) or {}
    if set(pieces) == {1}:
        return {}
    return {
        monomial: Numbers(from_sympy(field.expression(element)) for element in column)
        for monomial, column in pieces.items()
    }


def _by_linearity(problem: Problem, pieces: dict[sympy.Expr, Numbers]) -> np.ndarray:
    """y0·w0 + y1·w1 + …, which one common denominator would make unreadable."""
    import sympy

    count = len(problem.inputs) - 1
    field, arrays = exact_field(*problem.inputs[:-1], *pieces.values())
    field.check_terms(
        problem.lines * problem.width * len(pieces), arrays[0], problem.cost().esp_degree
    )
    kernels = kernels_for(field)
    tables = [table_of(problem, kernels, *arrays[:count], data).ravel() for data in arrays[count:]]
    return object_array(
        sympy.Add(*(monomial * field.expression(c) for monomial, c in zip(pieces, entry)))
        for entry in zip(*tables)
    )


def _sympy_matrix(expressions: np.ndarray) -> sympy.Matrix:
    import sympy

    return sympy.Matrix(expressions.reshape(len(expressions), -1).tolist())
