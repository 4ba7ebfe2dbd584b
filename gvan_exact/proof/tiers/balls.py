"""Run the formula on balls, and raise the precision until every part of every entry is proved.

A ball around a true zero or a rounding tie never settles its entry, however narrow it is. Such a
point is put to the judge, which works in exact arithmetic. But a tiny number looks like a zero too,
and more precision refutes that far more cheaply. So the judge waits while the passes make progress.
On irrational input it then gets a short trial, and its whole budget only before giving up.

The constants here steer the search and are no part of the proof: other values would change its
speed, or when it gives up with a warning.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator

import numpy as np
from flint import arb, fmpq

from ...fields.effort import as_a_trial
from ...kernels.balls import BallKernels
from ...support.caching import cached_property
from ...support.errors import LimitError
from ...support.limits import check_limit
from ...support.progress import track
from ...support.verdict import Verdict
from ...values.precision import Retry, refine
from ...values.scalars import height
from ..batch import Batch
from ..judge import check_defined, check_defined_if_cheap, judge
from ..problem import Problem, Question
from ..result_type import HOLDS_ZERO, OPEN, SETTLED, Enclosed
from ..symmetry import Twin
from ..tier import Tier, check_working_precision
from .zeros import settle_known_zeros

# Doubles that are symmetric to within rounding cancel 53 bits; the products λ lose a few more.
_GUARD_BITS = 80
_LEAST_PATIENCE = 8192  # No zero is given up on at fewer bits than this.
_ORDERS = 4  # An input that is within ε of a special value may leave an entry of this power of ε.
_MARGIN_BITS = 32  # Added when the loss of a pass is known, so that the next is the last.
_CAUTION, _LONGEST_STEP = 1.15, 8  # Factors on a foreseen gain of bits, and on the bits of a pass.
_BLOCK = 2048  # Slots that are rounded together.


class BallTier(Tier):
    def decide(self, batch: Batch, result: Enclosed) -> bool:
        BallPasses(batch.first, result).run()
        return True


class BallPasses:
    """The passes over one node set."""

    def __init__(self, problem: Problem, result: Enclosed) -> None:
        self.problem, self.result, self.status = problem, result, result.status[0]
        self.flags = self.status.reshape(-1)
        self.line_slots = problem.width * result.parts
        self.twins: dict[int, Twin] = {}
        # The slots that the last pass left, each with its ball and the zero or tie inside that.
        self.doubts: dict[int, tuple[arb, fmpq | None]] = {}
        self.verdicts: dict[int, tuple[fmpq, Verdict]] = {}
        self.was_checked = False  # For a division by zero.
        self.was_tried = False  # Whether the judge has had its trial.
        self.history: list[tuple[int, int]] = []  # Each pass's bits, and its balls that hold 0.
        guard = _GUARD_BITS + 3 * len(problem.inputs.principal).bit_length()
        self.first_bits = result.bits + problem.cost().lost_bits + guard

    def run(self) -> None:
        find_twins = self.problem.shortcuts().twins
        self.twins = find_twins() if find_twins else {}
        try:
            refine(self._attempt, self.first_bits)
        except LimitError:
            self._check_regular(is_overdue=True)
            raise
        self._copy_twins()

    def _attempt(self, bits: int) -> bool | Retry:
        self.enclose(bits)
        self.history.append((bits, sum(ball.contains(0) for ball, _ in self.doubts.values())))
        if self.doubts and bits > self.first_bits and not self._refuted_per_bit():
            self._turn_to_exact_work(is_overdue=bits >= self._patience)
        return Retry(self._next_precision(bits)) if self.doubts else True

    def _refuted_per_bit(self) -> float:
        """The balls that ceased to hold 0 in the last pass, for each bit that it added."""
        if len(self.history) < 2:
            return 0
        (earlier, before), (bits, left) = self.history[-2:]
        return max(0, before - left) / (bits - earlier)

    def _turn_to_exact_work(self, is_overdue: bool) -> None:
        self._check_regular(is_overdue)
        if is_overdue or self.problem.inputs.is_rational:
            self._ask_the_judge()
        elif not self.was_tried:
            with as_a_trial():
                self.was_tried = self._ask_the_judge()
            self.verdicts = {k: v for k, v in self.verdicts.items() if v[1] is not Verdict.UNKNOWN}
        if is_overdue:
            self._give_up_on_the_undecidable()

    def enclose(self, bits: int) -> None:
        """One pass, at the working precision, over the lines that have an open slot."""
        # A product tree holds a few numbers for each input, whatever is asked.
        size = 4 * sum(map(len, self.problem.inputs)) * (bits // 8)
        check_limit("result_bytes", size, f"the memory in bytes for {bits:,}-bit balls")
        check_working_precision(bits)
        self.doubts = {}
        for slots, balls in self._blocks(bits):
            self._store(slots, balls)
        if self.doubts:
            settle_known_zeros(self.problem, self.status)
            self.doubts = {k: doubt for k, doubt in self.doubts.items() if self.flags[k] != SETTLED}

    def _blocks(self, bits: int) -> Iterator[tuple[np.ndarray, list[arb]]]:
        """A few lines at a time, so that balls are rounded and dropped as they come."""
        unfinished = np.flatnonzero((self.status != SETTLED).any(axis=(1, 2))).tolist()
        lines = [line for line in unfinished if line not in self.twins]
        if not lines:
            return
        kernels = BallKernels(bits, self.problem.inputs.is_real)
        rows = self.problem.compute(kernels, lines, self.problem.inputs.loaded(kernels.load))
        stream = iter(track(rows, len(lines), f"enclosing at {bits} bits"))
        step = max(1, _BLOCK // self.line_slots)
        for start in range(0, len(lines), step):
            block = np.array(lines[start : start + step])
            balls = list(itertools.chain.from_iterable(itertools.islice(stream, len(block))))
            if self.result.parts == 2:
                balls = [part for z in balls for part in (z.real, z.imag)]
            yield (block[:, None] * self.line_slots + np.arange(self.line_slots)).ravel(), balls
        next(stream, None)  # Lets a progress bar finish.

    def _store(self, slots: np.ndarray, balls: list[arb]) -> None:
        is_open = self.flags[slots] != SETTLED
        if not is_open.all():
            slots, balls = slots[is_open], list(itertools.compress(balls, is_open.tolist()))
        self.flags[slots] = SETTLED
        for position in self.result.store_all(slots, balls).tolist():
            slot, ball = int(slots[position]), balls[position]
            if (doubt := self.result.store(slot, ball)) is not None:
                self.doubts[slot] = ball, doubt.point
                self.flags[slot] = HOLDS_ZERO if doubt.point == 0 else OPEN

    def _check_regular(self, is_overdue: bool) -> None:
        """Dividing by a ball that holds zero gives NaN. If the divisor truly is zero, no precision
        will help, so that is decided exactly, once. A problem that foresees no such division most
        likely just lacks precision, so it is tested only when more has not helped."""
        if self.was_checked or all(ball.is_finite() for ball, _ in self.doubts.values()):
            return
        if self.problem.singular or is_overdue:
            (check_defined if self.problem.singular else check_defined_if_cheap)(self.problem)
            self.was_checked = True

    def _ask_the_judge(self) -> bool:
        """About each zero or tie in a ball that has not been asked about. Says if there was one."""
        asked = {
            slot: point
            for slot, (_, point) in self.doubts.items()
            if point is not None and (slot not in self.verdicts or self.verdicts[slot][0] != point)
        }
        if not asked:
            return False
        questions = [Question(*divmod(k, self.result.parts), point) for k, point in asked.items()]
        for (slot, point), verdict in zip(asked.items(), judge(self.problem, questions)):
            self.verdicts[slot] = point, verdict
            if verdict is Verdict.YES:
                self.result.store_exact(slot, point)
                self._settle(slot)
        return True

    @cached_property
    def _patience(self) -> int:
        """The bits before giving up: well past any cancellation among the input's own digits."""
        inputs = self.problem.inputs
        heights = (numbers.height for numbers in inputs if not numbers.is_rational)
        written = (z for z in inputs if z.doubles is None and z.is_rational)
        tallest = max((height(value) for z in written for value in z.values), default=0)
        return max(_LEAST_PATIENCE, 4 * self.first_bits, 2 * sum(heights), _ORDERS * tallest)

    def _give_up_on_the_undecidable(self) -> None:
        """Take the zeros and ties that the judge could not decide, and tell the result so."""
        undecided = {
            slot: (ball, point)
            for slot, (ball, point) in self.doubts.items()
            if point is not None and self.verdicts.get(slot) == (point, Verdict.UNKNOWN)
        }
        if not undecided:
            return
        bound = max((ball - point).abs_upper() for ball, point in undecided.values())
        if bound.log() > -self.result.bits:
            return  # Too wide to be called a zero; the precision must rise further.
        for slot, (ball, point) in undecided.items():
            self.result.store_undecided(slot, point, ball)
            self._settle(slot)

    def _settle(self, slot: int) -> None:
        self.flags[slot] = SETTLED
        del self.doubts[slot]

    def _next_precision(self, bits: int) -> int:
        accuracy = min(ball.rel_accuracy_bits() for ball, _ in self.doubts.values())
        if 0 < accuracy < self.result.bits:  # The loss is known, and does not grow with precision.
            return max(bits + self.result.bits - accuracy + _MARGIN_BITS, bits * 5 // 4)
        if rate := self._refuted_per_bit():
            # The sizes of a smooth function's coefficients fall steadily, so the last is foreseen.
            foreseen = bits + round(_CAUTION * self.history[-1][1] / rate) + self.result.bits
            if foreseen <= _LONGEST_STEP * bits:
                return max(foreseen + _MARGIN_BITS, bits * 5 // 4)
        return 2 * bits

    def _copy_twins(self) -> None:
        """Entry j of a twin is i^(−quarter_turns·j)·z, where z is the source's or its conjugate."""
        offsets = np.arange(self.line_slots)
        degrees, parts = np.divmod(offsets, self.result.parts)
        moves: dict[tuple[int, bool], tuple[np.ndarray, np.ndarray]] = {}
        for line, (source, quarter_turns, mirrored) in self.twins.items():
            if (quarter_turns, mirrored) not in moves:
                # Part p of i^−k·z is Re z, Im z, −Re z or −Im z as p + k is 0, 1, 2 or 3.
                phase = (parts + quarter_turns * degrees) % 4
                negate = (phase >= 2) ^ (mirrored & (phase % 2 == 1))
                moves[quarter_turns, mirrored] = degrees * self.result.parts + phase % 2, negate
            sources, negate = moves[quarter_turns, mirrored]
            start, origin = (k * self.line_slots for k in (line, source))
            self.result.copy(start + offsets, origin + sources, negate)
            self.status[line] = SETTLED
