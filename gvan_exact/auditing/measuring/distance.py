"""How far one table of numbers is from another.

Sizes are base-2 logarithms, so that no entry is too large or too small to compare.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...proof.results.expansions import Expansion
from ...support.caching import cached_property

# Between 1/_ORDINARY and _ORDINARY, squares and their sums neither overflow nor underflow.
_ORDINARY = 2.0**400
_RESCALING = 700  # This shift, up or down, makes any other double ordinary.


class Scaled(NamedTuple):
    """values·2^exponent, entry by entry. The values may be complex."""

    values: np.ndarray
    exponent: np.ndarray | None = None

    def logs(self) -> np.ndarray:
        with np.errstate(all="ignore"):
            logs = np.log2(np.abs(self.values))
        if (overflows := logs == np.inf).any():  # The modulus of two finite parts.
            logs[overflows] = np.log2(np.abs(self.values[overflows] / 2)) + 1
        return logs if self.exponent is None else logs + self.exponent

    def log_norm(self) -> float:
        """log₂ of the Frobenius norm."""
        if self.exponent is None:
            parts = np.ravel(self.values, "K").view(self.values.real.dtype)
            for shift in (0, -_RESCALING, _RESCALING):
                # Not BLAS, whose sum depends on the number of threads.
                square = np.einsum("i,i", *[parts * 2.0**shift if shift else parts] * 2)
                if _ORDINARY**-2 < square < _ORDINARY**2:
                    return math.log2(square) / 2 - shift
        return log_norm(self.logs())


class Distance:
    """`gap` is result − truth. `log_scale` gives what each entry's error is relative to."""

    def __init__(self, gap: Scaled, truth: Scaled, log_scale: Callable[[], np.ndarray]) -> None:
        self.gap, self.truth, self._log_scale = gap, truth, log_scale

    @cached_property
    def log_norm_scale(self) -> float:
        """What the normwise error is relative to: the truth's norm, or 1 if that is zero."""
        scale = self.truth.log_norm()
        return scale if scale > -math.inf else 0.0

    @cached_property
    def normwise(self) -> float:
        return power_of_two(self.gap.log_norm() - self.log_norm_scale)

    @cached_property
    def log_error(self) -> np.ndarray:
        return self.gap.logs()

    @cached_property
    def log_relative(self) -> np.ndarray:
        return self.log_error - self._log_scale()

    @cached_property
    def log_worst(self) -> float:
        """The largest of `log_relative`; without a logarithm of each entry, where floats do."""
        if self.gap.exponent is None and self.truth.exponent is None:
            # `fmax` passes over 0/0, a true zero that was found. Any other gives inf.
            ratios = np.abs(self.gap.values) / np.abs(self.truth.values)
            worst = float(np.fmax.reduce(ratios, axis=None))
            if 1 / _ORDINARY < worst < _ORDINARY:
                return math.log2(worst)
        return float(self.log_relative.max())

    def in_floats(self) -> tuple[np.ndarray, int]:
        """The gap as floats, and the power of two by which they have been divided."""
        if self.gap.exponent is None:
            return self.gap.values, 0
        top = self.log_error.max()
        shift = int(top) if np.isfinite(top) else 0
        scaled = ldexp(planes(self.gap.values), self.gap.exponent[..., None] - shift)
        return joined(scaled), shift


def scaled(expansion: Expansion) -> Scaled:
    """To 53 bits."""
    if not expansion.exponent.any():
        return Scaled(joined(expansion.head))
    return _with_one_exponent(expansion.head, expansion.exponent)


def gap_to_floats(found: np.ndarray, truth: Expansion, has_exponents: bool) -> Scaled:
    if not has_exponents:
        # Laid out in memory as the truth is, so that equal results give equal sums.
        heads = joined(truth.head)
        gap = np.subtract(found, heads, out=np.empty_like(heads, np.result_type(found, heads)))
        if np.isfinite(gap.sum()):
            return Scaled(np.subtract(gap, joined(truth.tail), out=gap))
    head = planes(found).astype(float)
    return gap_between(
        Expansion(found, head, np.zeros_like(head), np.zeros(head.shape, int)), truth
    )


def gap_between(first: Expansion, second: Expansion) -> Scaled:
    """first − second."""
    sides: list[tuple[np.ndarray, ...]] = [side[1:] for side in (first, second)]
    if first.head.shape != second.head.shape:
        sides = [tuple(map(with_imaginary, side)) for side in sides]
    if not any(exponent.any() or np.abs(head).max() > 1e300 for head, _, exponent in sides):
        return Scaled(joined((sides[0][0] - sides[1][0]) + (sides[0][1] - sides[1][1])))
    # Bring both to the scale of the larger, where the heads cancel exactly.
    scale = np.maximum(*(_sizes(head, exponent) for head, _, exponent in sides))
    (head, tail), (other_head, other_tail) = (
        (ldexp(head, exponent - scale), ldexp(tail, exponent - scale))
        for head, tail, exponent in sides
    )
    return _with_one_exponent((head - other_head) + (tail - other_tail), scale)


def _sizes(mantissas: np.ndarray, exponents: np.ndarray) -> np.ndarray:
    return np.where(mantissas == 0, -(2**60), np.frexp(mantissas)[1] + exponents.astype(np.int64))


def _with_one_exponent(mantissas: np.ndarray, exponents: np.ndarray) -> Scaled:
    """From an exponent for each part to one for each entry."""
    common = larger_part(_sizes(mantissas, exponents))
    return Scaled(joined(ldexp(mantissas, exponents - common[..., None])), common)


def planes(array: np.ndarray) -> np.ndarray:
    """With a last axis for the real and, if there is one, the imaginary part."""
    return array[..., None].view(array.real.dtype)


def joined(parts: np.ndarray) -> np.ndarray:
    """Undo `planes`."""
    if parts.shape[-1] == 1:
        return parts[..., 0]
    is_packed = parts.strides[-1] == parts.itemsize
    return (parts if is_packed else np.ascontiguousarray(parts)).view(complex)[..., 0]


def with_imaginary(parts: np.ndarray) -> np.ndarray:
    return parts if parts.shape[-1] == 2 else np.concatenate([parts, np.zeros_like(parts)], axis=-1)


def larger_part(parts: np.ndarray) -> np.ndarray:
    """NumPy's own reduction is slow along so short an axis."""
    return parts[..., 0] if parts.shape[-1] == 1 else np.maximum(parts[..., 0], parts[..., 1])


def ldexp(values: np.ndarray, exponents: np.ndarray) -> np.ndarray:
    return np.ldexp(values, np.clip(exponents, -4000, 4000).astype(np.int32))


def log_norm(logs: np.ndarray) -> float:
    """log₂ of the Frobenius norm, from log₂ of the entries."""
    top = float(logs.max())
    return top + math.log2(np.exp2(2 * (logs - top)).sum()) / 2 if math.isfinite(top) else top


def power_of_two(log: float) -> float:
    return math.inf if log >= 1024 else 2.0**log
