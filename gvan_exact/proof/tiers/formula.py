"""Many node sets at once, for any job and basis: the problem's own formula, on machine words."""

from __future__ import annotations

import itertools

import numpy as np
from flint import arb

from ...kernels import words
from ...kernels.balls import BallKernels
from ...kernels.recording import DELIVER, LOAD, NotRecordedError, Recording, Variable
from ...support.errors import SingularError
from ...values.doubles import Stack
from ...values.numbers import Numbers, object_array
from ...values.precision import working_precision
from ..batch import Batch
from ..inputs import Role
from ..problem import Problem, table_of
from ..result_type import SETTLED, Enclosed
from ..results.floats import RoundedFloats
from ..tier import Tier

_FEWEST_SETS = 3  # To record a formula costs about as much as two runs of it on Arb's balls.
_MOST_OPERATIONS = 100_000
_SHARED_BITS = 256  # For what the sets share. Three words hold 159.


class FormulaTier(Tier):
    serves_many_sets = True

    def decide(self, batch: Batch, result: Enclosed) -> bool:
        if words.in_use is None or not isinstance(result, RoundedFloats) or result.has_adopted:
            return False
        problem = batch.first
        if batch.sets < _FEWEST_SETS or problem.cost().operations > _MOST_OPERATIONS:
            return False
        try:
            inputs, steps, real_entries = _recorded(problem, result.parts)
        except (NotRecordedError, SingularError):
            return False
        table = words.fill("formula", inputs, 0, result.shape, False, result.in_words, steps)
        if table.status is not None:  # A disc cannot say that a number is real.
            table.status[:, real_entries, 1:] = SETTLED
        result.adopt(table)
        for name in problem.inputs.having(Role.DISTINCT_NODES):  # Not every formula would notice.
            if isinstance(nodes := problem.inputs[name], Stack) and len(sets := nodes.repeating()):
                result.reopen(sets)
        return not len(result.open_sets())


def _recorded(problem: Problem, parts: int) -> tuple[list[np.ndarray], bytes, np.ndarray]:
    """A row of numbers for each set, the constants, and the steps that fill the table. Last
    comes a mask of the entries that are the same real number in every set."""
    stacks, places = list[np.ndarray](), itertools.count()

    def load(numbers: Numbers) -> np.ndarray:
        if not isinstance(numbers, Stack):
            return balls.load(numbers)
        stacks.append(numbers.sets)
        step = arb(numbers.step)
        return object_array(recording.step(LOAD, next(places)) * step for _ in range(len(numbers)))

    bits = _SHARED_BITS + problem.cost().lost_bits
    with working_precision(bits):
        recording = Recording(balls := BallKernels(bits, problem.inputs.is_real))
        table = table_of(problem, recording, problem.inputs.loaded(load))
        for (line, column), entry in np.ndenumerate(table):  # Every divisor has now been seen.
            recording.step(DELIVER, recording.place_of(entry), line, column)
        constants = recording.constants().view(complex if parts == 2 else float)
    is_real = [type(z) is not Variable and z.imag.is_zero() for z in table.flat]
    return (
        [np.hstack(stacks), constants],
        recording.steps.tobytes(),
        np.reshape(is_real, table.shape),
    )
