"""How far the rounding of moments can move their nodes."""

from __future__ import annotations

import numpy as np
from flint import acb, arb

from ..kernels.balls import BallKernels
from ..proof.problem import Problem, table_of
from ..support.errors import RoundingWarning, warn
from ..systems.moment_sequence import MomentSequence
from ..values.numbers import Numbers, object_array
from ..values.precision import refine, working_precision
from ..values.scalars import is_rational, parts

_RANDOM_PATTERNS = 2


def float_bits(moments: Numbers, dtype: object) -> int:
    """The precision that they were rounded to. Short values do not show it: they count as 53."""
    mantissas = (part.p for z in moments.values if is_rational(z) for part in parts(z))
    longest = max((int(m // (m & -m)).bit_length() for m in mantissas if m), default=0)
    return 24 if dtype in (np.float32, np.complex64) else max(53, longest)


def warn_of_rounding(sequence: MomentSequence, problem: Problem, bits: int, kind: str) -> None:
    """Warn if it could cost a node half its digits. This is an estimate, and no part of a proof."""
    if problem.lines == 1:  # One node is the ratio of two moments.
        return
    with working_precision(64):
        shift = largest_shift(sequence, problem) * arb((1, -bits))
    if shift > arb((1, -bits // 2)):
        amount = f"{shift.str(1, radius=False)} of" if shift < 0.1 else "as much as"
        warn(
            f"the moments are {kind}, and their rounding alone can move a node by {amount} its "
            "distance from the next. The answer is for these very numbers. If you mean others, "
            "give them exactly, or with more digits",
            RoundingWarning,
        )


def largest_shift(sequence: MomentSequence, problem: Problem) -> arb:
    """Of a node, over its distance from the next, for a unit of relative change in each moment.

    The sums of the polynomial P²/(t − x_i) change by w_i·λ_i² times the shift of x_i, to first
    order (Gautschi, 1968, Math. Comp. 22). A few patterns of signs stand in for the worst.
    """
    n, count = problem.lines, len(sequence.moments)
    patterns = np.random.default_rng(0).choice([-1, 1], (_RANDOM_PATTERNS + 1, count))
    patterns[0] = (-1) ** np.arange(count)

    def attempt(bits: int) -> arb | None:
        own = BallKernels(bits, problem.inputs.is_real)
        x, w = np.frompyfunc(acb, 1, 1)(table_of(problem, own, problem.inputs.loaded(own.load))).T
        kernels = BallKernels(bits, is_real=False)
        given = sequence.inputs.loaded(kernels.load)
        changes = [
            sequence.in_powers(kernels, given, given["nodes"] * s.tolist()) for s in patterns
        ]
        sums = kernels.numerators(np.tile(x, 2), range(n), np.stack(changes, axis=1)[: 2 * n])
        nearest = object_array(min(abs(z).mid() for z in x[i] - np.delete(x, i)) for i in range(n))
        scales = w * kernels.differences(x, range(n)) ** 2 * nearest
        shifts = list(map(abs, (sums / scales[:, None]).flat))
        is_sharp = all(z.is_finite() and z.rad() < 1 + z.mid() / 4 for z in shifts)
        return max(z.mid() for z in shifts) if is_sharp else None

    return refine(attempt, 64 + 6 * n)
