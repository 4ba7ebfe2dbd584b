"""Is this part of this entry exactly this number?

A ball that holds the number also holds others, at any precision. So balls can refute it, but only
exact arithmetic can confirm it.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, suppress
from typing import TypeVar

import numpy as np

from ..fields.effort import OutOfEffortError, limited_effort
from ..fields.field import Field, is_zero
from ..fields.generic_roots.field import EntangledError
from ..fields.generic_roots.recognition import generic_roots
from ..kernels.exact import kernels_for
from ..kernels.generic import Element, Kernels
from ..kernels.generic_roots import GenericRootKernels
from ..support.errors import LimitError, UndecidableError
from ..support.verdict import Verdict
from ..values.scalars import to_fraction
from .inputs import Given, Inputs
from .problem import Analytic, Problem, Question, dividing_exactly, table_of

T = TypeVar("T")

_MIRROR = "mirror"
_PRIMES = 3  # A prime is of no use if it divides a denominator, which a second one will not.
# Beside the fixed budget, a proof may take about ten times what the passes on balls took.
_EFFORT_PER_OPERATION = 10_000


def judge(problem: Problem, questions: Sequence[Question]) -> list[Verdict]:
    """`UNKNOWN` where the input may hide a relation, or the proof would be out of proportion."""
    if isinstance(problem, Analytic):
        return problem.judge(questions)
    simpler = problem.shortcuts().simpler
    groups: dict[Problem, list[int]] = {}
    for k, (place, part, _) in enumerate(questions):
        stand_in = simpler(place % problem.width, part) if simpler else None
        groups.setdefault(stand_in or problem, []).append(k)
    verdicts: dict[int, Verdict] = {}
    for chosen, members in groups.items():
        verdicts.update(zip(members, _judge_formula(chosen, [questions[k] for k in members])))
    return [verdicts[k] for k in range(len(questions))]


def _judge_formula(problem: Problem, questions: Sequence[Question]) -> list[Verdict]:
    """Each route takes the questions that those before it left open."""
    # Some may be conjugates already, so those that `_defects` needs get a name of their own.
    inputs = problem.inputs.with_conjugates(_MIRROR)
    is_rational, verdicts = inputs.is_rational, [Verdict.UNKNOWN] * len(questions)
    with _in_proportion(problem), dividing_exactly(problem):
        for route in (_on_generic_roots, _in_the_exact_field):
            asked = {k: q for k, q in enumerate(questions) if verdicts[k] is Verdict.UNKNOWN}
            try:
                for k, verdict in route(problem, asked, inputs) if asked else ():
                    verdicts[k] = verdict
            except OutOfEffortError:
                break
            except (EntangledError, LimitError, UndecidableError):
                if is_rational:
                    raise
    return verdicts


def _on_generic_roots(
    problem: Problem, questions: dict[int, Question], inputs: Inputs
) -> Iterator[tuple[int, Verdict]]:
    if found := generic_roots(list(inputs)):
        field, arrays = found
        for k, defect in _defects(
            problem, questions, GenericRootKernels(field), inputs.named(arrays)
        ):
            yield k, field.is_zero(defect)


def _in_the_exact_field(
    problem: Problem, questions: dict[int, Question], inputs: Inputs
) -> Iterator[tuple[int, Verdict]]:
    field, given = inputs.in_exact_field()
    # Modulo a prime nothing grows, and what is not zero there is not zero in the field.
    images = modulo_a_prime(field, given, lambda k, a: list(_defects(problem, questions, k, a)))
    refuted = {k for k, image in images or () if not is_zero(image)}
    if field.is_faithful:
        yield from ((k, Verdict.NO) for k in refuted)
    if plausible := {k: question for k, question in questions.items() if k not in refuted}:
        for k, defect in _defects(problem, plausible, kernels_for(field), given):
            if (holds := is_zero(defect)) or field.is_faithful:
                yield k, Verdict.of(holds)


def modulo_a_prime(field: Field, given: Given, work: Callable[[Kernels, Given], T]) -> T | None:
    """`work` on the images of the inputs in a prime field; `None` if it divides by zero there."""
    for finite, reduce in itertools.islice(field.reductions(), _PRIMES):
        try:
            image = np.frompyfunc(reduce, 1, 1)
            return work(kernels_for(finite), {name: image(a) for name, a in given.items()})
        except ZeroDivisionError:
            continue
    return None


def _defects(
    problem: Problem, questions: dict[int, Question], kernels: Kernels, given: Given
) -> Iterator[tuple[int, Element]]:
    """For each question, a number that is zero just if the answer is yes.

    The real and imaginary parts come from running the formula on the conjugated inputs too.
    """
    by_line: dict[int, list[int]] = {}
    for k, question in questions.items():
        by_line.setdefault(question.place // problem.width, []).append(k)
    lines = sorted(by_line)
    runs = [problem.compute(kernels, lines, given)]
    if not problem.inputs.is_real:
        runs.append(problem.compute(kernels, lines, problem.inputs.conjugates_in(given, _MIRROR)))
    for line, *rows in zip(lines, *runs):
        for k in by_line[line]:
            place, part, point = questions[k]
            z, mirror = rows[0][place % problem.width], rows[-1][place % problem.width]
            twice = kernels.field.from_rational(to_fraction(2 * point))
            if not part:
                yield k, z + mirror - twice
            elif point == 0:
                yield k, z - mirror
            else:  # z − conj(z) = 2i·point is tested squared, since the field may lack i.
                yield k, (z - mirror) * (z - mirror) + twice * twice


def check_defined(problem: Problem) -> None:
    """Raise if the formula divides by zero. If this returns, enough precision will show that."""
    if isinstance(problem, Analytic):
        return problem.check_defined()
    field, given = problem.inputs.in_exact_field()
    image = modulo_a_prime(field, given, lambda kernels, a: table_of(problem, kernels, a))
    if image is None or not field.is_faithful:
        with dividing_exactly(problem):
            table_of(problem, kernels_for(field), given)
    return None


def check_defined_if_cheap(problem: Problem) -> None:
    """The same, for a problem that foresees no such division. It gives up on a costly proof."""
    with suppress(OutOfEffortError, LimitError, UndecidableError), _in_proportion(problem):
        check_defined(problem)


def _in_proportion(problem: Problem) -> AbstractContextManager[None]:
    effort = _EFFORT_PER_OPERATION * problem.cost().operations
    return limited_effort(not problem.inputs.is_rational, effort)
