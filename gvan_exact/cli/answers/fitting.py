"""The commands that take nodes and values."""

from __future__ import annotations

import click

from ...auditing.reporting import plots
from ...jobs.fit import fit
from ...jobs.interpolate import interpolate
from ...jobs.lstsq import lstsq
from ...jobs.regression import regression
from ...jobs.solve import solve
from ...support.errors import InputError
from ..console import check_writable
from ..counts import whole_numbers
from ..job import Job, answering
from ..options import stacked
from .fit_plot import fit_figure

_points = stacked(click.argument("nodes"), click.argument("values", required=False))


@click.command("solve")
@_points
@answering(solve)
def solve_command(job: Job, nodes: str, values: str | None) -> None:
    """Solve V c = VALUES: interpolation coefficients.

    Give NODES and VALUES, or one file with the columns x and y.

    \b
    Example:
      gvan solve 0,1,2 0,1,3
    """
    x, y = job.points(nodes, values)
    job.answer(solve, job.dimensions(y), x, y)


@click.command("lstsq")
@_points
@answering(lstsq)
def lstsq_command(job: Job, nodes: str, values: str | None) -> None:
    """The least-squares solution of V c = VALUES, of least norm.

    Give NODES and VALUES, or one file with the columns x and y. In the layout paper there is a
    value for each power, and not for each node.

    \b
    Example:
      gvan lstsq 1,1/2 3,2,1,1 --layout paper
    """
    x, y = job.points(nodes, values)
    job.answer(lstsq, job.dimensions(y), x, y)


@click.command("interpolate")
@_points
@click.option("--at", required=True, metavar="POINTS", help="Where to evaluate: a list or a file.")
@answering(interpolate)
def interpolate_command(job: Job, nodes: str, values: str | None, at: str) -> None:
    """Values of the interpolating polynomial.

    Give NODES and VALUES, or one file with the columns x and y.

    \b
    Example:
      gvan interpolate 0,1,2 0,1,4 --at 1/2,3
    """
    x, y = job.points(nodes, values)
    if job.has_sets:
        job.answer(interpolate, None, x, y, job.places(at, "points"))
    else:
        job.answer(interpolate, job.dimensions(y), x, y, job.nodes(at, "points"))


def _degree(_: click.Context, __: click.Parameter, text: str | None) -> int | list[int] | None:
    if text is None:
        return None
    powers = whole_numbers(text, "--degree")
    is_list = len(powers) > 1 or any(mark in text for mark in ("[", "{", ":", ".."))
    return powers if is_list else powers[0]


@click.command("fit")
@_points
@click.option(
    "--degree",
    metavar="D",
    callback=_degree,
    help="The polynomial's degree, or a list of its powers, such as 0,2,3 or [2].",
)
@click.option(
    "--weights", metavar="LIST", help="They multiply the squared residuals. A table for columns."
)
@click.option("--stats", is_flag=True, help="Add standard errors, the residual sum and R^2.")
@click.option("--plot", metavar="FILE", help="Draw data, curve and residuals: .png, .pdf or .svg.")
@answering(fit)
def fit_command(
    job: Job,
    nodes: str,
    values: str | None,
    degree: int | list[int] | None,
    weights: str | None,
    stats: bool,
    plot: str | None,
) -> None:
    """A least-squares polynomial.

    Give NODES and VALUES, or one file with the columns x and y.

    \b
    Example:
      gvan fit 0,1,2,3 1,2,2,4 --degree 1
      gvan fit 0,1,2,3 1,2,2,4 --degree 1 --stats --digits 10
    """
    if degree is None and getattr(job.keywords.get("basis"), "size", None) is None:
        raise click.MissingParameter(param_hint="'--degree'", param_type="option")
    if plot:
        if job.has_sets or job.is_finite_field:
            raise InputError("--plot goes without --axis and --field")
        plots.check_path(plot)
        check_writable(plot)
    x, y = job.points(nodes, values)
    w = None
    if weights is not None:
        read = job.sources.array if job.has_sets or job.dimensions(y) > 1 else job.sources.vector
        w = read(weights, "weights", missing=job.keywords["missing"])
    result = job.compute(regression if stats else fit, x, y, degree, weights=w)
    figure = fit_figure(x, y, degree, w, job.keywords) if plot else None
    job.write(result, job.dimensions(y))
    if figure is not None:
        plots.deliver(figure, plot)


COMMANDS = (solve_command, lstsq_command, interpolate_command, fit_command)
