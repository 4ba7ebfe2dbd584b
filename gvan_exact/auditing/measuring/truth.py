"""The true answer in a convention, and a result's distance from it."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import partial

import mpmath
import numpy as np
from flint import acb

from ...kernels.balls import log2_size
from ...proof.batch import Batch
from ...proof.problem import Cost
from ...proof.results.expansions import Expansion, Expansions
from ...support.caching import cached_property
from ...support.limits import check_limit
from ...support.quiet import ignoring
from ...values.numbers import Numbers, object_array
from ...values.precision import working_precision
from ...values.scalars import Scalar, is_rational, parts
from .case import Case, Options
from .conventions import Convention, Source
from .distance import Distance, Scaled, gap_to_floats, joined, planes, scaled, with_imaginary
from .results import Result

Split = Callable[[object, Case], Sequence[object]]  # From a result to its vectors and matrices.
BYTES_PER_ENTRY = 200  # The truth, a result, and the arrays that compare them.


def check_memory(entries: int) -> None:
    check_limit("result_bytes", BYTES_PER_ENTRY * entries, "an audit's memory in bytes")


class _Expansions(Expansions):
    def __init__(self, bits: int) -> None:
        self.least_accuracy = bits
        super().__init__()

    def check_size(self, batch: Batch, cost: Cost) -> None:
        check_memory(cost.entries)


class TrueEntries:
    """The proved table of a `Source`, with `case.bits` right bits in every entry.

    With `exact`, it is the answer for those numbers, from which the case's floats were rounded.
    """

    def __init__(
        self, case: Case, source: Source, split: Split, exact: Options | None = None
    ) -> None:
        self.case, self.source, self.split, self.exact = case, source, split, exact or {}
        pieces = self._pieces(lambda: {"to": _Expansions(case.bits)})
        expansions = [piece for piece in pieces if isinstance(piece, Expansion)]
        self.shapes = [piece.rounded.shape for piece in expansions]
        self.expansion = expansions[0]
        if len(expansions) > 1 or not self.shapes[0]:
            if any(np.iscomplexobj(e.rounded) for e in expansions):
                expansions = [Expansion(e.rounded, *map(with_imaginary, e[1:])) for e in expansions]
            flat = [[_flat(field, len(e.rounded.shape)) for field in e] for e in expansions]
            self.expansion = Expansion(*map(np.concatenate, zip(*flat)))

    def _pieces(self, request: Callable[[], Options]) -> Sequence[object]:
        case = self.case.with_arguments(self.exact) if self.exact else self.case

        def ask(**changes: object) -> object:
            return case.ask(**{**dict(self.source.changes), **changes}, **request())

        if self.source.gather is not None:
            return self.source.gather(case, ask)
        return self.split(ask(), self.case)

    @cached_property
    def log_row_sizes(self) -> np.ndarray:
        """For each entry, log₂ of the largest in its row or vector: the yardstick of a true zero.

        Several columns of data are separate problems, so each column is then a vector. A row of
        zeros borrows the size of the whole table, and a table of zeros has the size 1.
        """
        logs, rhs = scaled(self.expansion).logs(), self.case.rhs
        axis = 0 if rhs is not None and rhs.ndim == 2 else -1
        pieces = np.split(logs.ravel(), np.cumsum(list(map(math.prod, self.shapes)))[:-1])
        shaped = (piece.reshape(shape or 1) for piece, shape in zip(pieces, self.shapes))
        tops = [np.broadcast_to(p.max(axis, keepdims=True), p.shape).ravel() for p in shaped]
        sizes = np.concatenate(tops).reshape(logs.shape)
        return np.where(sizes > -np.inf, sizes, np.nan_to_num(logs.max(), neginf=0))

    @cached_property
    def single(self) -> np.ndarray:
        """Correctly rounded to float32, which rounding the doubles again would not be."""
        with ignoring():  # What float32 cannot hold is for the report to say.
            pieces = self._pieces(lambda: {"to": "float32"})
        flat = np.concatenate([np.ravel(np.asarray(piece)) for piece in pieces])
        kind = np.complex64 if np.iscomplexobj(flat) else np.float32
        return flat.astype(kind).reshape(self.expansion.rounded.shape)

    def digits(self, count: int) -> np.ndarray:
        """The entries to so many digits, as a flat array of mpmath numbers."""
        pieces = self._pieces(lambda: {"digits": count})
        listed = (piece if isinstance(piece, mpmath.matrix) else [piece] for piece in pieces)
        return object_array(entry for entries in listed for entry in entries)


def _flat(field: np.ndarray, axes: int) -> np.ndarray:
    return np.reshape(field, (-1, *np.shape(field)[axes:]))


class Truth:
    """A table as a convention presents it."""

    def __init__(self, table: TrueEntries, convention: Convention) -> None:
        self.table, self.convention = table, convention
        self._rounded = convention.arrange(table.expansion.rounded)
        self.shape = self._rounded.shape

    def rounded(self, dtype: str = "float64") -> np.ndarray:
        return self.convention.arrange(self.table.single) if dtype == "float32" else self._rounded

    @cached_property
    def _positions(self) -> np.ndarray:
        """Of each entry in the flat table, from 1; negative if it is negated, and 0 for a zero."""
        rounded = self.table.expansion.rounded
        return self.convention.arrange(np.arange(1, rounded.size + 1).reshape(rounded.shape))

    def picked(self, field: np.ndarray, zero: object) -> np.ndarray:
        """Rearrange an array that has an item for each entry of the table, but negate nothing."""
        if not self.convention.steps:
            return field
        flat = _flat(field, self.table.expansion.rounded.ndim)
        return np.concatenate([np.full_like(flat[:1], zero), flat])[np.abs(self._positions)]

    @cached_property
    def expansion(self) -> Expansion:
        if not self.convention.steps:
            return self.table.expansion
        _, head, tail, exponent = self.table.expansion

        def arranged(field: np.ndarray) -> np.ndarray:
            return planes(self.convention.arrange(joined(field)))

        head, tail = arranged(head), arranged(tail)
        exponent = self.picked(exponent, 0) if exponent.any() else np.zeros(head.shape, np.int8)
        return Expansion(self._rounded, head, tail, exponent)

    @cached_property
    def size(self) -> Scaled:
        return scaled(self.expansion)

    @cached_property
    def log_scale(self) -> np.ndarray:
        """log₂ of what each entry's error is relative to: its size, or for a zero its row's."""
        logs = self.size.logs()
        if (logs > -np.inf).all():
            return logs
        rows = self.table.log_row_sizes
        return np.where(logs > -np.inf, logs, self.picked(rows, rows.max()))

    def digits(self, count: int) -> np.ndarray:
        table = self.table.digits(count).reshape(self.table.expansion.rounded.shape)
        values, negated = self.picked(table, mpmath.mpf(0)), self._positions < 0
        values[negated] = object_array(map(partial(mpmath.fneg, exact=True), values[negated]))
        return values

    def distance(self, result: Result) -> Distance:
        if result.precise is not None:
            gap = self._precise_gap(result.precise)
        else:
            gap = gap_to_floats(result.floats, self.expansion, self.size.exponent is not None)
        return Distance(gap, self.size, lambda: self.log_scale)

    def _precise_gap(self, values: Numbers) -> Scaled:
        """In Arb, with the truth carried 30 digits past the candidate's own precision."""
        bits = max(map(_significant_bits, values.values))
        truth = self.digits(30 + bits * 31 // 100).ravel()
        with working_precision(bits + 128):
            gaps = [acb(ball) - acb(exact) for ball, exact in zip(values.balls(), truth)]
            logs = np.array(list(map(log2_size, gaps)))
            is_real_gap = logs > self.size.logs().ravel() - bits - 90  # Below is the truth's noise.
            exponents = np.where(is_real_gap, logs, 0).astype(np.int64)
            mantissas = [complex(g / acb(2) ** e) for g, e in zip(gaps, exponents.tolist())]
        gap = np.where(is_real_gap, mantissas, 0)
        return Scaled(gap.reshape(self.shape), exponents.reshape(self.shape))


def _significant_bits(value: Scalar) -> int:
    if not is_rational(value):
        return 200
    products = (int(part.p * part.q) for part in parts(value))
    return max(53, *((p // (p & -p)).bit_length() if p else 0 for p in products))
