"""`gvan fractions`, whose numerator may be an expression."""

from __future__ import annotations

import click

from ...jobs.partial_fractions import partial_fractions
from ...parsing.objects import read_array
from ...systems.polynomials import read_polynomial
from ..console import tell
from ..job import Job, answering


@click.command("fractions")
@click.argument("numerator")
@click.argument("poles")
@click.option("--variable", metavar="NAME", help="Of NUMERATOR, if it is not s, z, x or t.")
@answering(partial_fractions)
def fractions_command(job: Job, numerator: str, poles: str, variable: str | None) -> None:
    """Partial fractions, one row for each pole.

    NUMERATOR is a polynomial such as 's^2+1', or its coefficients from degree 0. A row holds the
    coefficients of 1/(s-p), 1/(s-p)^2 and so on. An improper fraction has one more row: its
    polynomial part, from degree 0.

    \b
    Example:
      gvan fractions 1 -1,-2 --multiplicities 5,1
      gvan fractions '(s+1)^2' 1,2
    """
    sources, roots = job.sources, job.nodes(poles, "poles")
    top = (
        sources.array(numerator, "numerator")
        if job.has_sets
        else sources.vector(numerator, "numerator")
    )
    coefficients, pole_values = read_array("numerator", top)[0], read_array("poles", roots)[0]
    if len(coefficients) == 1:
        top = top if "[" in numerator else coefficients.values[0]
        # The variable is no symbol of the answer, so decimals beside it still ask for floats.
        coefficients = read_polynomial("numerator", top, variable, pole_values)
        sources.saw_symbols = coefficients.is_symbolic or pole_values.is_symbolic
    result = job.compute(partial_fractions, top, roots, variable=variable)
    job.write(result, 2)
    if not job.has_sets and len(result) > len(pole_values):
        tell("note: the last row is the polynomial part, from degree 0")


COMMANDS = (fractions_command,)
