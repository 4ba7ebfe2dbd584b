"""The commands whose answer is nodes with their weights."""

from __future__ import annotations

from typing import Any

import click

from ...jobs.from_moments import from_moments, warn_of_decimals
from ...jobs.gauss import gauss
from ..console import tell
from ..job import Job, answering

_MEANT_EXACTLY = 5  # Decimals with no more digits, such as 0.125, are not taken for rounded.


@click.command("gauss")
@click.argument("n", type=int)
@answering(gauss)
def gauss_command(job: Job, n: int) -> None:
    """The Gauss rule of a weight function: a row for each node, with its weight.

    The weight function is the one under which --basis is orthogonal.

    \b
    Example:
      gvan gauss 2 --basis jacobi:1:2
      gvan gauss 20 --basis hermite --digits 30
      gvan gauss 5 --interval 0,1 --to float64 --format c --name x,w
    """
    _write(job, job.compute(gauss, n))


@click.command("moments")
@click.argument("moments")
@answering(from_moments)
def moments_command(job: Job, moments: str) -> None:
    """The fewest nodes and weights that have these moments: a row for each node.

    MOMENTS are the sums of w*x^k from k = 0, or of w*p_k(x) with --basis. Every digit is taken to
    be true, so this is no estimator for noisy data. With --axis, the nodes of each set come first,
    and then the weights.

    \b
    Example:
      gvan moments 2,5,13,35
      gvan moments 1,1/4,1/9,1/16 --digits 30
      gvan moments 4,12 --field 101
    """
    given = job.nodes(moments, "moments")
    _write(job, job.compute(from_moments, given))
    digits = job.sources.digits.get("moments") or 0
    if digits > _MEANT_EXACTLY and not (job.has_sets or job.is_finite_field):
        warn_of_decimals(given, job.keywords.get("basis"), digits)


def _write(job: Job, rule: Any) -> None:
    """Two names, as in --name x,w, ask for two vectors."""
    if len(job.names) == 2 or job.has_sets:
        job.write(rule, 2)
    elif not (rows := [list(pair) for pair in zip(*rule)]):
        tell("note: all the moments are 0, so there are no nodes")
    else:
        job.write(type(rule[0])(rows) if job.to == "arb" else rows, 2)


COMMANDS = (gauss_command, moments_command)
