"""The first tier: the C extension, for float results of input that is doubles."""

from __future__ import annotations

from ...kernels import words
from ...values.doubles import Stack, as_doubles
from ..batch import Batch
from ..result_type import Enclosed
from ..results.floats import RoundedFloats
from ..tier import Tier


class WordTier(Tier):
    serves_many_sets = True

    def decide(self, batch: Batch, result: Enclosed) -> bool:
        if words.in_use is None or not isinstance(result, RoundedFloats):
            return False
        call = batch.first.shortcuts().words
        if call is None:
            return False
        arrays = []
        for numbers in call.inputs:
            if type(numbers) is Stack:
                doubles = numbers.sets if numbers.step == 1 else None
            else:
                doubles = as_doubles(numbers)
            if doubles is None:
                return False
            arrays.append(doubles)
        table = words.fill(
            call.routine, arrays, call.order, result.shape, call.by_columns, result.in_words
        )
        result.adopt(table)
        return table.status is None or not len(result.open_sets())
