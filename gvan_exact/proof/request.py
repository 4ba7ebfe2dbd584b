"""The `to=` and `digits=` that every answer takes, and the route that meets them."""

from __future__ import annotations

import logging
from collections.abc import Callable
from functools import partial
from typing import Any

import mpmath
import numpy as np

from ..arithmetic.finite import GF, as_field
from ..arithmetic.multiprecision import read_digits
from ..kernels import words
from ..parsing.foreign import is_galois_field
from ..support.errors import BackendError, InputError, check_choice
from ..support.limits import check_limit
from ..values.numbers import Numbers, Origin
from ..values.precision import ARITHMETIC_LOCK
from ..values.scalars import unknowns_of
from .batch import Batch
from .inputs import Inputs
from .problem import Problem
from .result_type import SETTLED, Enclosed, ResultType
from .results.digits import Digits
from .results.enclosures import Enclosures
from .results.exact import Exact
from .results.finite import Finite
from .results.floats import RoundedFloats
from .tiers import TIERS
from .uncertain import enclosures

_LOG = logging.getLogger("gvan_exact")
# Without the fast tier, either takes from 0.01 to 0.2 seconds.
_MANY_OPERATIONS, _MANY_SETS = 40_000, 100

RESULT_TYPES: dict[str, Callable[[], ResultType]] = {
    "exact": Exact,
    "float64": partial(RoundedFloats, "float64"),
    "float32": partial(RoundedFloats, "float32"),
    "complex128": partial(RoundedFloats, "float64", is_complex=True),
    "complex64": partial(RoundedFloats, "float32", is_complex=True),
    "arb": Enclosures,
}


def read_request(to: object, digits: int | None, *inputs: Numbers) -> ResultType:
    """What was asked; if nothing was, what the kind of input suggests."""
    for numbers in inputs:
        if numbers.finite_field is not None:
            return _in_galois_field(numbers.finite_field, to, digits, inputs)
    if to is None and any(map(unknowns_of, inputs)):
        to = "arb"
    if digits is not None:
        if to is None:
            return Digits(read_digits(digits))
        if not isinstance(_named(to), Enclosures):
            raise InputError('give either to= or digits=, not both; only to="arb" takes digits')
        return Enclosures(read_digits(digits))
    if to is not None:
        return _named(to)
    origin = Origin.EXACT
    for numbers in inputs:
        if numbers.is_symbolic:
            return Exact()
        origin = max(origin, numbers.origin)
    if origin == Origin.MPMATH:
        with ARITHMETIC_LOCK:
            return Digits(read_digits(mpmath.mp.dps))
    return RoundedFloats("float64") if origin == Origin.FLOAT else Exact()


def _named(to: object) -> ResultType:
    if isinstance(to, ResultType):
        return to
    if isinstance(to, GF):
        return Finite(to)
    if is_galois_field(to):
        return Finite(as_field(to), to)  # type: ignore[arg-type]
    if isinstance(to, np.dtype):
        to = to.name
    elif isinstance(to, type):
        to = {float: "float64", complex: "complex128"}.get(to, to.__name__)
    return RESULT_TYPES[check_choice("to=", to, RESULT_TYPES)]()


def _in_galois_field(
    kind: type, to: object, digits: int | None, inputs: tuple[Numbers, ...]
) -> ResultType:
    """The integers in a `galois` array stand for elements of its field, and for nothing else."""
    field = as_field(kind)
    others = [as_field(numbers.finite_field) for numbers in inputs if numbers.finite_field]
    asked = field if to is None or to == "exact" else as_field(to) if is_galois_field(to) else to
    if digits is not None or any(repr(other) != repr(field) for other in (*others, asked)):
        raise InputError(
            f"an input is in {field!r}, so the other inputs and the result must be too"
        )
    return Finite(field, None if isinstance(to, GF) else kind)


def answer(question: Problem | Batch, result: ResultType) -> Any:
    """The proved answer, in the container that belongs to the result type."""
    batch = question if isinstance(question, Batch) else Batch(question)
    cost = batch.first.cost()
    check_limit("operations", batch.sets * cost.operations, "the estimated number of operations")
    if isinstance(result, Enclosed):
        _refuse_symbols(batch.first.inputs)
    uncertain = _uncertain_argument(batch.first.inputs)
    if uncertain and not isinstance(result, Enclosures):
        raise BackendError(
            f'{uncertain} is uncertain, so the answer is a set of balls: ask for to="arb", or give '
            "the midpoints"
        )
    result.check_size(batch, cost)
    if uncertain and isinstance(result, Enclosures):
        result.start(batch)
        result.store_table(enclosures(batch.first, result.bits))
        return result.deliver(batch)
    if isinstance(result, Enclosed):
        if words.in_use is None and _misses_the_fast_tier(batch, result):
            words.mention_absence()
        result.start(batch)
        for tier in TIERS:
            if batch.shape and not tier.serves_many_sets:
                continue
            if tier.decide(batch, result):
                break
            if _LOG.isEnabledFor(logging.DEBUG):
                left = np.count_nonzero(result.status != SETTLED)
                _LOG.debug("%s left %d of %d parts", type(tier).__name__, left, result.status.size)
        result.warn_of_the_undecided()
    return result.deliver(batch)


def _misses_the_fast_tier(batch: Batch, result: ResultType) -> bool:
    if not isinstance(result, RoundedFloats):
        return False
    if batch.sets * batch.first.cost().operations < _MANY_OPERATIONS:
        return batch.sets >= _MANY_SETS
    shortcuts = batch.first.shortcuts()
    return bool(batch.shape or shortcuts.words or shortcuts.moments or shortcuts.dense)


def _uncertain_argument(inputs: Inputs) -> str | None:
    for name, given in inputs.by_name.items():
        if unknowns_of(given.numbers):
            return inputs.argument(name)
    return None


def _refuse_symbols(inputs: Inputs) -> None:
    for name, given in inputs.by_name.items():
        if given.numbers.is_symbolic:
            raise BackendError(
                f"{inputs.argument(name)} holds symbols, which have no value in a numerical "
                'answer: ask for "exact", or substitute numbers for them'
            )
