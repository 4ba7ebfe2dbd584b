"""The commands for weights and whole operators."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import click

from ...jobs.derivative_error import derivative_error
from ...jobs.derivative_weights import derivative_rule, derivative_weights
from ...jobs.mass_matrix import mass_matrix
from ...jobs.quadrature_error import quadrature_error
from ...jobs.quadrature_weights import quadrature_rule, quadrature_weights
from ...parsing.times import holds_times
from ...posing.rule import Rule
from ...support.errors import InputError
from ..console import tell
from ..job import Answer, Job, answering
from ..options import stacked
from .rule_summary import summarise

_which_rule = stacked(
    click.argument("nodes"),
    click.option("--order", metavar="K", help="Of the derivative; 1 by default, 0 interpolates."),
    click.option("--at", metavar="POINTS", help="Where to differentiate; 0 by default."),
    click.option("--degree", type=int, help="Differentiate the least-squares fit of this degree."),
    click.option("--integrate", nargs=2, metavar="A B", help="Integrate from A to B."),
)
_simplex = click.option("--simplex", metavar="POINTS", help="Integrate over these vertices.")


def _arguments(
    job: Job,
    nodes: str,
    order: str | None,
    at: str | None,
    degree: int | None,
    integrate: tuple[str, str] | None,
) -> tuple[Any, ...]:
    """Those of the function for a derivative, or for an integral. The third is the points."""
    x = job.nodes(nodes)
    if integrate is None:
        at = at or ",".join("0" * (job.sources.variables or 1))
        return x, job.sources.order(order or "1"), job.places(at, "points"), degree
    if (order, at, degree) != (None, None, None):
        raise InputError("--integrate goes without --order, --at and --degree")
    return x, job.one(integrate[0], "the lower limit"), job.places(integrate[1], "limits")


@click.command("weights")
@_which_rule
@_simplex
@answering(derivative_weights)
def weights_command(job: Job, simplex: str | None, **typed: Any) -> None:
    """Weights for derivatives or integrals: a rule, or a whole operator.

    Several POINTS, or several B, give a row each. For one rule, its order of accuracy, its error
    term and the sum of the weights' magnitudes go to stderr.

    \b
    Example:
      gvan weights -4..4 --order 2 --format c
      gvan weights 0..4 --integrate 0 4
      gvan weights legendre-lobatto:4 --at legendre-lobatto:4
      gvan weights radau:2:0:1 --integrate 0 radau:2:0:1
    """
    if simplex is not None:
        x = job.nodes(typed.pop("nodes"))
        if any(value is not None for value in typed.values()):
            raise InputError("--simplex goes without --order, --at, --degree and --integrate")
        job.answer(quadrature_weights, 1, x, simplex=job.nodes(simplex, "vertices"))
        return
    x, _, points, *_ = arguments = _arguments(job, **typed)
    function: Answer = quadrature_weights if typed["integrate"] else derivative_weights
    rule: Callable[..., Rule] = quadrature_rule if typed["integrate"] else derivative_rule
    if job.has_sets:
        job.answer(function, None, *arguments)
        return
    is_one_rule = getattr(points, "ndim", 1) == 0 or len(points) == 1
    job.answer(function, 1 if is_one_rule else 2, *arguments)
    has_summary = is_one_rule and not job.sources.variables
    if has_summary and not (job.is_finite_field or job.sources.saw_intervals or holds_times(x)):
        system = {
            key: job.keywords[key] for key in ("multiplicities", "basis") if key in job.keywords
        }
        for line in summarise(rule(*arguments, **system)):
            tell(line)


@click.command("error")
@_which_rule
@answering(derivative_error)
def error_command(job: Job, **typed: Any) -> None:
    """The leading error term of a rule: rule - truth = constant * f^(k) + higher derivatives.

    \b
    Example:
      gvan error -h,0,h --order 2
      gvan error gauss-legendre:3 --integrate -1 1
    """
    function = quadrature_error if typed["integrate"] else derivative_error
    constant, k = job.compute(function, *_arguments(job, **typed))
    if None in (k if job.has_sets else [k]):
        raise InputError("the rule is exact for every polynomial, so it has no error term")
    job.write({"constant": constant, "k": k}, 0)


@click.command("mass")
@click.argument("nodes")
@click.argument("limits", nargs=-1, metavar="[A B]")
@click.option("--integrate", nargs=2, metavar="A B", help="The limits, as an option.")
@_simplex
@answering(mass_matrix)
def mass_command(
    job: Job, nodes: str, limits: tuple[str, ...], integrate: tuple[str, str] | None, **region: Any
) -> None:
    """The mass matrix: integrals from A to B of products of Lagrange polynomials.

    \b
    Example:
      gvan mass -1,0,1 --integrate -1 1
    """
    ends = (*limits, *(integrate or ()))
    if len(ends) != 2 * (region["simplex"] is None):
        raise InputError("give the two limits once, as in: gvan mass -1,0,1 --integrate -1 1")
    region = {name: text and job.nodes(text, "vertices") for name, text in region.items()}
    job.answer(mass_matrix, 2, job.nodes(nodes), *(job.one(z, "a limit") for z in ends), **region)


COMMANDS = (weights_command, error_command, mass_command)
