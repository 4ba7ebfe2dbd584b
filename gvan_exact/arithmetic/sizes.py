"""Estimates of a result's size, made before any of it is computed."""

from __future__ import annotations

from collections.abc import Sequence

from ..support.limits import ASK_FOR_DIGITS, check_bytes, check_limit
from ..values.numbers import Numbers
from .backend import Backend


def check_entries(
    entries: int, backend: str | Backend, inputs: Sequence[Numbers], growth: float
) -> None:
    """Refuse a result of so many entries if it would pass the limit on memory.

    An exact entry is taken to need `growth` times as many bits as all of the first input does.
    """
    if backend == "exact":
        check_bytes(entries, growth * inputs[0].height, ASK_FOR_DIGITS)
    elif isinstance(backend, str):
        check_limit("result_bytes", 16 * entries, "the size of the result in bytes")
    else:
        check_bytes(entries, getattr(backend, "bits", 0))
