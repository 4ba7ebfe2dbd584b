"""Raise the precision until every part of every entry is proved."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
from flint import arb

from ..errors import UndecidedWarning, warn
from ..inputs.precision import working_precision
from ..inputs.scalars import ZERO
from ..progress import track
from ..quotas import check_limit
from .ball_kernels import BallKernels
from .judge import Question, judge
from .problem import Problem
from .targets import Target

Judge = Callable[[Any, Sequence[Question]], list[bool | None]]
Part = tuple[
    int, int
]  # An entry's place in the flattened table, and 0 for real or 1 for imaginary.

# Doubles that are symmetric to within rounding cancel 53 bits; the products λ lose a few more.
_GUARD_BITS = 80
_BLOCK = 2048


def prove(problem: Problem, target: Target, judge: Judge = judge) -> None:
    """Fill `target` with the answer to `problem`."""
    _Search(problem, target, judge).run()


class _Search:
    def __init__(self, problem: Problem, target: Target, judge: Judge) -> None:
        self.problem, self.target, self.judge = problem, target, judge
        self.is_real = target.parts == 1
        # The parts still open, each with its latest ball and the zero or tie inside that.
        self.open: dict[Part, tuple[arb, Any]] = {}
        self.verdicts: dict[Part, tuple[Any, bool | None]] = {}

    def run(self) -> None:
        problem = self.problem
        size = len(problem.inputs[0]).bit_length()
        bits = self.target.bits + problem.lost_bits() + _GUARD_BITS + 3 * size
        patience = max(1 << 13, 16 * bits)
        lines: Sequence[int] = range(problem.lines)
        for attempt in itertools.count():
            self._check_cost(bits)
            with working_precision(bits):
                self._enclose(bits, lines, attempt == 0)
                self._apply_symmetries()
                if attempt > 0:  # One more pass is cheaper than exact work, and usually enough.
                    self._consult()
                if bits >= patience:
                    self._give_up_on_undecidable()
            if not self.open:
                return
            lines = sorted({place // problem.width for place, _ in self.open})
            bits = self._next_precision(bits)

    def _check_cost(self, bits: int) -> None:
        # A product tree holds a few numbers for each input, whatever is asked.
        size = 4 * sum(map(len, self.problem.inputs)) * (bits // 8)
        check_limit("result_bytes", size, f"the memory in bytes for {bits:,}-bit balls")
        check_limit("digits", bits // 14, "a quarter of the digits that the proof needs")

    def _enclose(self, bits: int, lines: Sequence[int], is_first: bool) -> None:
        wanted, self.open = self.open, {}
        for places, balls in self._blocks(bits, lines):
            for position in self.target.store_all(places, balls):
                place, ball = int(places[position]), balls[position]
                for part, component in enumerate(
                    [ball] if self.is_real else [ball.real, ball.imag]
                ):
                    if not is_first and (place, part) not in wanted:
                        continue
                    if (doubt := self.target.store_part(place, part, component)) is not None:
                        self.open[place, part] = component, doubt.point

    def _blocks(self, bits: int, lines: Sequence[int]) -> Iterator[tuple[np.ndarray, list[Any]]]:
        """A few lines at a time, so that balls are rounded and dropped as they come."""
        problem = self.problem
        kernels = BallKernels(bits, self.is_real)
        inputs = kernels.field._load(*problem.inputs)
        rows = problem.compute(kernels, lines, *inputs)
        stream = iter(track(rows, len(lines), f"enclosing at {bits} bits"))
        step = max(1, _BLOCK // problem.width)
        for start in range(0, len(lines), step):
            block = np.array(lines[start : start + step])
            balls = list(itertools.chain.from_iterable(itertools.islice(stream, len(block))))
            if not self.is_real:
                balls = [z if type(z) is kernels.scalar else kernels.scalar(z) for z in balls]
            yield (block[:, None] * problem.width + np.arange(problem.width)).ravel(), balls
        next(stream, None)  # Lets a progress bar finish.

    def _apply_symmetries(self) -> None:
        masks: dict[int, np.ndarray | None] = {}
        for (place, part), (_, point) in list(self.open.items()):
            if point is None or point != 0:
                continue
            line, position = divmod(place, self.problem.width)
            if line not in masks:
                masks[line] = self.problem.zero_parts(line)
            if (mask := masks[line]) is not None and mask[position, part]:
                self._settle((place, part), ZERO)

    def _consult(self) -> None:
        questions = [
            Question(*part, point)
            for part, (_, point) in self.open.items()
            if point is not None and self.verdicts.get(part, (None,))[0] != point
        ]
        verdicts = self.judge(self.problem, questions) if questions else []
        for (place, part, point), verdict in zip(questions, verdicts):
            self.verdicts[place, part] = point, verdict
            if verdict:
                self._settle((place, part), point)

    def _give_up_on_undecidable(self) -> None:
        undecided = {
            part: (ball, point)
            for part, (ball, point) in self.open.items()
            if point is not None and self.verdicts.get(part) == (point, None)
        }
        if not undecided:
            return
        bound = max((ball - point).abs_upper() for ball, point in undecided.values())
        if bound.log() > -self.target.bits:
            return  # Too wide to be called a zero; the precision must rise further.
        for part, (_, point) in undecided.items():
            self._settle(part, point)
        ties = " (or from a rounding tie)" if any(p != 0 for _, p in undecided.values()) else ""
        warn(
            f"{len(undecided)} part(s) of the answer cannot be told from zero{ties} and were set "
            f"to it; the proved bound on the difference is {(2 * bound).str(2, radius=False)}",
            UndecidedWarning,
        )

    def _settle(self, part: Part, value: Any) -> None:
        self.target.store_exact(*part, value)
        del self.open[part]

    def _next_precision(self, bits: int) -> int:
        accuracy = min(ball.rel_accuracy_bits() for ball, _ in self.open.values())
        if 0 < accuracy < self.target.bits:  # The loss is known, and does not grow with precision.
            return max(bits + self.target.bits - accuracy + 32, bits * 5 // 4)
        return 2 * bits
