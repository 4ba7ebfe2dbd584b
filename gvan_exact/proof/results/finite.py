"""Answers in a finite field."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ...arithmetic.finite import GF
from ...fields.equality import check_distinct_in
from ...kernels.exact import kernels_for
from ...support.errors import BackendError, SingularError
from ...support.limits import check_bytes, check_limit
from ..batch import Batch
from ..inputs import Given, Inputs, Role
from ..problem import Cost, table_of
from ..result_type import ResultType, arranged


class Finite(ResultType):
    is_finite_field = True

    def __init__(self, field: GF, container: Callable[[np.ndarray], object] | None = None) -> None:
        self.field, self.container = field, container or np.ascontiguousarray

    def check_size(self, batch: Batch, cost: Cost) -> None:
        if self.field.order <= 2**63:
            check_limit("result_bytes", 16 * cost.entries, "the size of the result in bytes")
        else:
            check_bytes(cost.entries, self.field.order.bit_length())

    def deliver(self, batch: Batch) -> object:
        problem, field, kernels = batch.first, self.field, kernels_for(self.field)
        if problem.not_in_a_finite_field:
            raise BackendError(problem.not_in_a_finite_field)
        if field.degree > 1 and problem.not_in_an_extension:
            raise BackendError(f"in {field!r}, {problem.not_in_an_extension}")
        given, in_words = self._load(problem.inputs), problem.shortcuts().word_prime
        try:
            if in_words and field.degree == 1 and field.order < 2**63:
                table = in_words(kernels, given)
            else:
                table = table_of(problem, kernels, given)
        except ZeroDivisionError:
            raise SingularError(
                f"there is no answer in {field!r}: it needs a division by a number that is 0 there"
            ) from None
        return arranged(problem, field.export(table), self.container)

    def _load(self, inputs: Inputs) -> Given:
        given = {}
        for name, (numbers, role, _) in inputs.by_name.items():
            try:
                (given[name],) = self.field._load(numbers)
            except BackendError as error:
                raise BackendError(f"in {inputs.argument(name)}, {error}") from None
            if role is Role.DISTINCT_NODES:
                check_distinct_in(self.field, numbers, given[name], inputs.argument(name))
        return given
