"""Distances in units of the last place."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from .distance import larger_part, planes, with_imaginary

_NEAR = 2.0**20  # Up to so many ulps, the floats in between are counted.


def ulps(
    found: np.ndarray,
    rounded: np.ndarray,
    dtype: str,
    log_scale: Callable[[], np.ndarray],
) -> np.ndarray:
    """A complex entry has the ulp of its larger part, and a zero the ulp of 2^`log_scale`."""
    ours, right = planes(found).astype(dtype, copy=False), planes(rounded)
    if ours.shape != right.shape:
        ours, right = with_imaginary(ours), with_imaginary(right)
    size = larger_part(np.abs(right))
    binade = _binade(size)
    counts = np.divide(larger_part(np.abs(ours - right)), binade, dtype=float)
    counts /= np.finfo(dtype).eps
    # That is right where both are normal floats between the same two powers of two.
    rest = (binade != _binade(larger_part(np.abs(ours)))) | ~np.isfinite(counts)
    if rest.any():
        if not size.all():
            size = np.where(size == 0, np.exp2(log_scale()).astype(dtype), size)
        counts[rest] = _anywhere(ours[rest], right[rest], size[rest])
    return counts


def _binade(sizes: np.ndarray) -> np.ndarray:
    """The power of two below each; 0 for a subnormal. Infinity's bits are those of the exponent."""
    whole = f"i{sizes.itemsize}"
    return (sizes.view(whole) & np.array(np.inf, sizes.dtype).view(whole)).view(sizes.dtype)


def _anywhere(ours: np.ndarray, right: np.ndarray, size: np.ndarray) -> np.ndarray:
    unit = np.spacing(np.minimum(size, np.nextafter(np.finfo(size.dtype).max, 0)))
    counts = np.abs(ours.astype(float) - right) / unit[:, None]
    # The larger part counts the floats in between, which is right across a power of two.
    is_larger = np.abs(right) == size[:, None]
    near = is_larger & (np.sign(ours) * np.sign(right) > 0) & (counts < _NEAR)
    whole = f"i{ours.itemsize}"
    steps = np.abs(np.abs(ours).view(whole) - np.abs(right).view(whole))
    return larger_part(np.where(near | (ours == right), steps, counts))
