"""The C extension, whose sources are in `c/`: whether it is in use, and the calls to it.

`GVAN_FAST=0` turns it off, and `GVAN_FAST=baseline` keeps it from newer instructions.
"""

from __future__ import annotations

import functools
import logging
import os
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

RAW_BALL = 7  # Doubles: three real words, three imaginary ones, and the radius.
_OFF = ("0", "off", "no", "false")

try:
    from . import _words as extension
except ImportError:
    INSTRUCTION_SETS: tuple[str, ...] = ()
    _why_absent = "the C extension was not built"
else:
    INSTRUCTION_SETS = extension.self_test()
    _why_absent = "its arithmetic failed the self-test"

_setting = os.environ.get("GVAN_FAST", "").lower()
if _setting in _OFF or not INSTRUCTION_SETS:
    in_use = None
else:
    in_use = _setting if _setting in INSTRUCTION_SETS else INSTRUCTION_SETS[-1]


def describe() -> str:
    """A line for `gvan --version`."""
    if in_use is not None:
        return f"fast tier: on ({in_use})"
    return f"fast tier: off ({f'GVAN_FAST={_setting}' if INSTRUCTION_SETS else _why_absent})"


@functools.cache
def mention_absence() -> None:
    """Say once that the extension is missing, unless the user has turned it off.

    It is logged: as a warning it would be an error in a strict test, although nothing is wrong.
    """
    if not INSTRUCTION_SETS and _setting not in _OFF:
        logging.getLogger("gvan_exact").warning(
            "note: gvan_exact could be much faster here, with the same answers. Its "
            f"fast tier is off, because {_why_absent}. Install a wheel for this platform, or "
            "install again with GCC or Clang and Python's headers at hand: "
            "`pip install -v --force-reinstall --no-deps --no-cache-dir .` in the project's "
            "folder shows what the compiler says. GVAN_FAST=0 silences this note."
        )


class WordFormat(NamedTuple):
    """The floating-point format to which the C routines round their results."""

    bits: int
    reach: int  # The normal floats run from 2^−reach to below 2^(reach + 2).
    has_tails: bool = False  # Whether each result has a second double, for its further bits.


class WordTable(NamedTuple):
    """Rounded results. The axes are node sets, lines, columns, and real or imaginary part."""

    # 0 where a slot is not settled. A nonzero value that rounds to 0 is a NaN of its sign.
    values: np.ndarray
    tails: np.ndarray | None
    status: np.ndarray | None  # `None` if every slot is settled, and none is out of range.


def fill(
    routine: str,
    inputs: Sequence[np.ndarray],
    order: int,
    shape: tuple[int, int, int, int],
    by_columns: bool,
    wanted: WordFormat,
    steps: bytes = b"",
) -> WordTable:
    """Run a C routine, and return the entries whose rounding its error bound decides.

    Each input holds doubles: a row for each node set, or one vector that all share.
    """
    sets, lines, width, parts = shape
    stored = (sets, width, lines, parts) if by_columns else shape
    values, status = np.zeros(stored), np.zeros(stored, np.uint8)
    tails = np.zeros(stored) if wanted.has_tails else None
    call = _index(), routine, 0, _contiguous(inputs, parts), order, steps, shape, by_columns
    left, is_out_of_range = extension.run(*call, wanted[:2], values, tails, status)
    if by_columns:
        values, status = values.swapaxes(1, 2), status.swapaxes(1, 2)
        tails = None if tails is None else tails.swapaxes(1, 2)
    return WordTable(values, tails, status if left or is_out_of_range else None)


def raw_balls(
    routine: str,
    inputs: Sequence[np.ndarray],
    order: int,
    count: int,
    parts: int,
    words: int,
    wanted: WordFormat = WordFormat(53, 1022),  # noqa: B008
) -> np.ndarray | None:
    """A row for each of `count` balls, unrounded; `None` if something underflowed."""
    values, status = np.zeros((count, RAW_BALL)), np.zeros((count, RAW_BALL), np.uint8)
    tails = np.zeros_like(values) if wanted.has_tails else None
    arrays, shape = _contiguous(inputs, parts), (1, count, RAW_BALL, parts)
    left, _ = extension.run(
        _index(),
        routine,
        words,
        arrays,
        order,
        b"",
        shape,
        False,
        wanted[:2],
        values,
        tails,
        status,
    )
    return None if left else values


def _index() -> int:
    return INSTRUCTION_SETS.index(in_use)


def _contiguous(inputs: Sequence[np.ndarray], parts: int) -> tuple[np.ndarray, ...]:
    if parts == 1:
        return tuple([np.ascontiguousarray(array.real) for array in inputs])
    return tuple([np.ascontiguousarray(array, complex) for array in inputs])
