"""The midpoints of Arb's balls in mpmath's inner form: (sign, mantissa, exponent, length).

Each is cut to `bits` bits. A midpoint just below 1/2 would so become 0.0111…1, so it is first
nudged outwards by the factor 1 + 2^−(bits + 2). That outweighs the radius of any ball which is
accurate enough to keep, and so gives 1/2 itself.
"""

from __future__ import annotations

from functools import cache

import flint
from flint import arb
from mpmath import libmp

from ..values.precision import working_precision
from . import words

Raw = tuple[int, int, int, int]

# The releases whose objects are known to end in FLINT's `arb_struct`.
_KNOWN_LAYOUTS = ("0.9.",)


def raw_midpoints(balls: list[arb], bits: int) -> list[Raw]:
    if words.in_use is None or not _reads_rightly():
        return _through_python(balls, bits)
    found = words.extension.raw_midpoints(balls, arb, arb.__basicsize__, bits)
    if None in found:  # Zeros, and numbers that are very long or very large.
        rest = iter(_through_python([b for b, raw in zip(balls, found) if raw is None], bits))
        return [raw or next(rest) for raw in found]
    return found  # type: ignore[return-value]


def _through_python(balls: list[arb], bits: int) -> list[Raw]:
    nudge = arb(((1 << bits + 2) + 1, -bits - 2))
    with working_precision(bits):  # Arb rounds a midpoint towards zero.
        pairs = list(map(arb.man_exp, map(arb.mid, map(nudge.__mul__, balls))))
    # python-flint's own `_mpf_` takes twice as long.
    return [
        (0, m, int(e), m.bit_length()) if m >= 0 else (1, -m, int(e), m.bit_length())
        for m, e in zip(map(libmp.MPZ, (int(m) for m, _ in pairs)), (e for _, e in pairs))
    ]


@cache
def _reads_rightly() -> bool:
    """Whether the C code, which reads FLINT's memory directly, agrees with Python on samples.

    The shortest numbers come first. FLINT keeps those inside the object, so a wrong layout shows
    before a pointer is followed.
    """
    if libmp.MPZ is not int or not flint.__version__.startswith(_KNOWN_LAYOUTS):
        return False
    samples = ([arb(((-3) ** k, 7 - k))] for k in range(0, 400, 13))
    return all(
        words.extension.raw_midpoints(balls, arb, arb.__basicsize__, 200)
        == _through_python(balls, 200)
        for balls in samples
    )
