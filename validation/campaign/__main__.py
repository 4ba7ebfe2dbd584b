"""Check random cases of every job and result type against exact arithmetic."""

from __future__ import annotations

import argparse
import itertools
import sys

from .cases import JOBS, LARGE_JOBS
from .run import MOST_NODES, faults

_LARGE_EVERY = 25  # Rounds of the other jobs.


def main(arguments: list[str] | None = None) -> int:
    every = [*JOBS, *LARGE_JOBS]
    parser = argparse.ArgumentParser(prog="python -m validation.campaign", description=__doc__)
    parser.add_argument("--cases", type=int, default=1000, help="shared among the jobs")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--job", action="append", choices=every, help="all by default")
    parser.add_argument("--nodes", type=int, default=MOST_NODES, help="the most, in a large job")
    options = parser.parse_args(arguments)
    jobs, failed = options.job or every, 0
    rare = set() if options.job else set(LARGE_JOBS)
    turns = (
        (job, number)
        for number in itertools.count()
        for job in jobs
        if job not in rare or (number + 1) % _LARGE_EVERY == 0
    )
    for job, number in itertools.islice(turns, options.cases):
        for fault in faults(job, options.seed, number, options.nodes):
            print(fault, flush=True)
            failed += 1
    print(f"{options.cases:,} cases of {len(jobs)} jobs, seed {options.seed}: {failed} faults")
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main())
