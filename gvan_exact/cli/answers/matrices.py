"""`gvan nodes`, which has no job of its own, and the two commands whose default is a float."""

from __future__ import annotations

from typing import Literal

import click
from flint import acb_mat, arb_mat

from ...jobs.cond import cond
from ...jobs.lebesgue_constant import lebesgue_constant
from ...jobs.matrix import matrix
from ...parsing.objects import read_vector
from ...values.family import Family
from ..job import Job, answering

_nodes = click.argument("nodes")


@click.command("nodes")
@_nodes
@answering()
def nodes_command(job: Job, nodes: str) -> None:
    """The nodes of a family, exact or rounded.

    \b
    Every real family takes an interval after its size, as in gauss-legendre:5:0:1.
      gauss-legendre:N  legendre-lobatto:N  radau:N  radau:N:left  radau:N:A:B:left
      chebyshev:N  extended-chebyshev:N  chebyshev-lobatto:N  equidistant:N
      zeros:N:hermite  zeros:N:jacobi:ALPHA:BETA
      gauss-kronrod:N  polynomial-roots:x^3-2
      roots:N  perturbed:N:SHIFT:MAGNITUDE:SEED

    gauss-lobatto is the paper's name for chebyshev-lobatto. It is NOT Legendre's Gauss-Lobatto
    family, which is legendre-lobatto, or fekete.

    \b
    Example:
      gvan nodes radau:3:0:1
      gvan nodes gauss-legendre:5 --digits 30
    """
    x = job.nodes(nodes)
    if isinstance(x, Family) and job.precision() == {"to": "exact"}:
        job.write(x, 1)
    else:
        v = job.compute(matrix, read_vector("nodes", x), terms=2)
        job.write(v.entries()[1::2] if isinstance(v, arb_mat | acb_mat) else v[:, 1], 1)


@click.command("cond")
@_nodes
@click.option(
    "-p",
    "--p",
    "--norm",
    "p",
    type=click.Choice(["1", "2", "inf", "fro"]),
    default="2",
    help="The norm; 2 by default.",
)
@answering(cond)
def cond_command(job: Job, nodes: str, p: Literal["1", "2", "inf", "fro"]) -> None:
    """The condition number, as a float by default.

    \b
    Example:
      gvan cond equidistant:40:0:1 -p inf
    """
    x = job.nodes(nodes)
    job.write(cond(x, p, **job.keywords, **job.precision(follows_input=False)), 0)


@click.command("lebesgue")
@_nodes
@click.argument("a", required=False)
@click.argument("b", required=False)
@answering(lebesgue_constant)
def lebesgue_command(job: Job, nodes: str, a: str | None, b: str | None) -> None:
    """The Lebesgue constant from A to B; by default over the range of the nodes.

    \b
    Example:
      gvan lebesgue 0,1,3
      gvan lebesgue chebyshev:20 -1 1 --digits 30
    """
    x, ends = job.nodes(nodes), [end and job.one(end, "an end") for end in (a, b)]
    precision = job.precision(follows_input=job.sources.saw_floats)
    job.write(lebesgue_constant(x, *ends, **job.keywords, **precision), 0)


COMMANDS = (nodes_command, cond_command, lebesgue_command)
