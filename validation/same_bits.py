"""Check that the campaign's cases give the same bits with the fast tier off, and on each
instruction set. It takes only the cases that can reach that tier, and needs no oracle."""

from __future__ import annotations

import argparse
import itertools
import multiprocessing
import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import replace
from fractions import Fraction
from unittest.mock import patch

import numpy as np

import gvan_exact as gv

from .campaign.case import Case
from .campaign.cases import JOBS
from .campaign.promises import entries
from .campaign.run import call, draw_case
from .dense_cases import dense_case
from .set_cases import set_case

SETTINGS = ("0", "baseline", "1")  # Of GVAN_FAST. The last is the best that the processor has.
_CHUNK = 1000
# The functions that have a routine in C, each with how seldom it is drawn: the dearer, the rarer.
_EVERY = {"det": 1, "esp": 1, "inverse": 2, "solve": 2, "interpolate": 2}
_EVERY |= {"derivative_weights": 5, "quadrature_weights": 5, "fit": 30}
_LARGE = {"dense": dense_case, "sets": set_case}  # Up to 100 nodes.
_LARGE_EVERY = 30


def _reaches_the_tier(case: Case) -> bool:
    basis = str(case.options.get("basis", ""))
    is_plain = not basis or (case.function == "inverse" and basis in ("chebyshev", "chebyshev()"))
    given = entries([*case.arguments, *case.options.values()])
    has_fractions = any(isinstance(value, Fraction) for value in given)
    has_no_kernel = any(map(case.options.get, ("multiplicities", "log", "leave_two_out")))
    has_a_function = any(map(callable, case.arguments))
    return is_plain and not (has_fractions or has_no_kernel or has_a_function)


def cases(seed: int, only: str | None = None) -> Iterator[Case]:
    """Each drawn call is two cases, one for each float type."""
    periods = {
        job: _EVERY.get(draw_case(job, seed, 0)[0].function)
        for job in JOBS
        if any(_reaches_the_tier(draw_case(job, seed, number)[0]) for number in range(50))
    }
    for number in itertools.count():
        due = (job for job, period in periods.items() if period and number % period == 0)
        drawn = filter(_reaches_the_tier, (draw_case(job, seed, number)[0] for job in due))
        large = (make(seed, number) for make in _LARGE.values() if number % _LARGE_EVERY == 0)
        for case in [_LARGE[only](seed, number)] if only else [*drawn, *large]:
            for to in ("float64", "float32"):
                yield replace(case, options=case.options | {"to": to}, truth=list)


def bits(case: Case) -> bytes:
    try:
        found = call(case, {})
        return b"".join(
            np.asarray(z).tobytes() for z in (found if type(found) is tuple else [found])
        )
    except gv.GvanError as error:
        return repr(error).encode()


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m validation.same_bits", description=__doc__)
    parser.add_argument("--cases", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=0)
    for flag, kind in ("dense", "for the dense tier"), ("sets", "of many node sets"):
        parser.add_argument(
            f"--{flag}", action="store_const", const=flag, dest="only", help=f"only cases {kind}"
        )
    options = parser.parse_args(arguments)
    stream, different = itertools.islice(cases(options.seed, options.only), options.cases), 0
    with ExitStack() as stack:
        workers = []
        for setting in SETTINGS:
            with patch.dict(os.environ, GVAN_FAST=setting):
                workers.append(stack.enter_context(multiprocessing.get_context("spawn").Pool(1)))
        while chunk := list(itertools.islice(stream, _CHUNK)):
            running = [worker.map_async(bits, chunk) for worker in workers]
            for case, *found in zip(chunk, *(results.get() for results in running)):
                if len(set(found)) > 1:
                    different += 1
                    print(f"gv.{case.function}(*{case.arguments}, **{case.options})", flush=True)
    print(f"{options.cases:,} cases, seed {options.seed}: {different} differ")
    return int(different > 0)


if __name__ == "__main__":
    sys.exit(main())
