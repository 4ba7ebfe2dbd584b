"""`gvan fit`, which serves `regression` too, and plots."""

from __future__ import annotations

import click

from ...auditing.reporting import plots
from ...jobs.fit import fit
from ...jobs.regression import regression
from ...support.errors import InputError, RoundingWarning
from ...support.quiet import ignoring
from ..console import check_writable
from ..counts import whole_numbers
from ..functions import function_option, nodes_and_values
from ..job import Job, answering
from .fit_plot import fit_figure


def _degree(_: click.Context, __: click.Parameter, text: str | None) -> int | list[int] | None:
    if text is None:
        return None
    powers = whole_numbers(text, "--degree")
    is_list = len(powers) > 1 or any(mark in text for mark in ("[", "{", ":", ".."))
    return powers if is_list else powers[0]


@click.command("fit")
@click.argument("nodes")
@click.argument("values", required=False)
@function_option
@click.option(
    "--degree",
    metavar="D",
    callback=_degree,
    help="The polynomial's degree, or a list of its powers, such as 0,2,3 or [2].",
)
@click.option(
    "--weights", metavar="LIST", help="They multiply the squared residuals. A table for columns."
)
@click.option("--sigma", metavar="LIST", help="In place of --weights: standard deviations.")
@click.option("--at", metavar="POINTS", help="Give the curve there, in place of its coefficients.")
@click.option(
    "--order", "typed_order", default="0", help="With --at: the derivative of this order."
)
@click.option("--stats", is_flag=True, help="Add standard errors, the residual sum and R^2.")
@click.option("--plot", metavar="FILE", help="Draw data, curve and residuals: .png, .pdf or .svg.")
@answering(fit)
def fit_command(
    job: Job,
    nodes: str,
    values: str | None,
    function: str | None,
    degree: int | list[int] | None,
    weights: str | None,
    sigma: str | None,
    at: str | None,
    typed_order: str,
    stats: bool,
    plot: str | None,
) -> None:
    """A least-squares polynomial.

    Give NODES and VALUES, NODES and --function, or one file with the columns x and y. With --at
    and --stats, the result is the curve and its standard errors.

    \b
    Example:
      gvan fit 0,1,2,3 1,2,2,4 --degree 1
      gvan fit 0,1,2,3 1,2,2,4 --degree 1 --stats --digits 10
      gvan fit 0,1,2,3 1,2,2,4 --degree 2 --at 4,1/2
    """
    if degree is None and getattr(job.keywords.get("basis"), "size", None) is None:
        raise click.MissingParameter(param_hint="'--degree'", param_type="option")
    if plot:
        if job.has_sets or job.is_finite_field:
            raise InputError("--plot goes without --axis and --field")
        plots.check_path(plot)
        check_writable(plot)
    (x, y), order = nodes_and_values(job, nodes, values, function), job.sources.order(typed_order)
    read = job.sources.array if job.has_sets or job.dimensions(y) > 1 else job.sources.vector
    weighting = {
        name: read(text, name, missing=job.keywords["missing"])
        for name, text in (("weights", weights), ("sigma", sigma))
        if text is not None
    }
    points = None if at is None else (job.places if job.has_sets else job.nodes)(at, "points")
    figure = fit_figure(x, y, degree, job.keywords | weighting) if plot else None
    if not stats:
        result = job.compute(fit, x, y, degree, at=points, order=order, **weighting)
        job.write(result, None if at and job.has_sets else job.dimensions(y))
    elif at is None:
        if order:
            raise InputError("--order goes with --at")
        job.write(job.compute(regression, x, y, degree, **weighting), job.dimensions(y))
    elif job.has_sets or job.dimensions(y) > 1:
        raise InputError("--at with --stats takes one column of values, and no --axis")
    else:
        with ignoring(RoundingWarning):  # The coefficients are not shown.
            found = job.compute(regression, x, y, degree, **weighting)
        values, errors = found.predict(points, order=order)
        job.write({"values": values, "standard_errors": errors}, 1)
    if figure is not None:
        plots.deliver(figure, plot)


COMMANDS = (fit_command,)
