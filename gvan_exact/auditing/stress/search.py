"""Draw, climb and shrink, round after round.

No step looks at the clock: time only cuts the sequence of trials short. So a seed and the count of
trials reproduce a run, on any executor.
"""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from . import kinds, moves
from .domains import Domain
from .moves import Input
from .trials import Finding, Grade

_CLIMBS, _CLIMB_WIDTH = 3, 8  # Steps from each start in a round, and neighbours tried in each.
_SHRINK_WIDTH, _SHRINK_BATCHES = 4, 40  # A longer descent goes on in the next round.

Examine = Callable[[Sequence[Input]], Iterator[Finding | None]]  # In order; it may stop the search.


class Tried(NamedTuple):
    input: Input
    finding: Finding


def _worse(old: Tried | None, new: Tried) -> Tried:
    return new if old is None or new.finding._rank > old.finding._rank else old


class WorstCaseSearch:
    def __init__(
        self, examine: Examine, domain: Domain, sizes: Sequence[int], draws_data: bool, seed: int
    ) -> None:
        self.examine, self.domain, self.sizes, self.draws_data = examine, domain, sizes, draws_data
        self.rng = np.random.default_rng(seed)
        has_complex = domain.is_complex or domain.is_circle
        self.kinds = kinds.REAL_KINDS | (kinds.COMPLEX_KINDS if has_complex else {})
        self.worst: Tried | None = None
        self.smallest: Tried | None = None  # Of the worst's grade.
        self.drawn: dict[str, Tried] = {}  # The worst of each kind, before any climbing.
        self.counts: Counter[str] = Counter()
        self.faults: Counter[str] = Counter()
        self._seen: set[bytes] = set()

    def run(self) -> None:
        """Until `examine` raises."""
        while True:
            fresh = self._draw()
            if self.worst is None or not fresh:
                continue
            self._shrink(self.smallest)
            self._climb(self.worst)
            self._climb(fresh[self.rng.integers(len(fresh))])
            self._shrink(self._climb(max(fresh, key=lambda tried: tried.finding._rank)))

    def _try(self, inputs: Iterable[Input]) -> Iterator[Tried]:
        listed = list(inputs)
        for given, finding in zip(listed, self.examine(listed), strict=True):
            if finding is None:
                continue
            tried = Tried(given, finding)
            self.worst = _worse(self.worst, tried)
            if finding._grade == self.worst.finding._grade > Grade.SOUND:
                old = self.smallest
                is_first = old is None or old.finding._grade < finding._grade
                if is_first or (old and given.complexity < old.input.complexity):
                    self.smallest = tried
            yield tried

    def _draw(self) -> list[Tried]:
        fresh = []
        for tried in self._try(self._drawn(kind) for kind in self.kinds for _ in range(2)):
            kind = tried.input.kind
            self.drawn[kind] = _worse(self.drawn.get(kind), tried)
            self.counts[kind] += 1
            self.faults[kind] += tried.finding._grade > Grade.SOUND
            fresh.append(tried)
        return fresh

    def _drawn(self, kind: str) -> Input:
        """Small sizes come more often: they are quick, and a fault there is the plainer."""
        n = self.sizes[int(len(self.sizes) * self.rng.random() ** 2)]
        points = self.domain.fitted(self.kinds[kind](self.rng, n))
        if self.kinds[kind] is not kinds.ordering:
            points = kinds.in_some_order(self.rng, points)
        data = kinds.data_for(self.rng, points) if self.draws_data else np.zeros(0)
        return Input(kind, points, data)

    def _climb(self, start: Tried) -> Tried:
        for _ in range(_CLIMBS if start.finding._grade < Grade.FAILS else 0):
            near = [moves.mutated(self.rng, start.input, self.sizes) for _ in range(_CLIMB_WIDTH)]
            for tried in self._try(given.at(self.domain.fitted(given.points)) for given in near):
                start = _worse(start, tried)
        return start

    def _shrink(self, start: Tried | None) -> None:
        """To simpler and simpler inputs, while they are as bad in grade as the worst."""
        if start is None or self.worst is None:
            return
        if not Grade.SOUND < start.finding._grade == self.worst.finding._grade:
            return
        simpler = moves.simpler(start.input, self.sizes)
        for _ in range(_SHRINK_BATCHES):
            batch = list(itertools.islice(filter(self._is_new, simpler), _SHRINK_WIDTH))
            if not batch:
                return
            as_bad = [t for t in self._try(batch) if t.finding._grade >= start.finding._grade]
            if as_bad:
                start = min(as_bad, key=lambda t: (-t.finding._grade, t.input.complexity))
                simpler = moves.simpler(start.input, self.sizes)

    def _is_new(self, given: Input) -> bool:
        key = given.points.tobytes() + given.data.tobytes()
        is_new = key not in self._seen
        self._seen.add(key)
        return is_new
