"""`gvan fractions`, whose numerator may be an expression."""

from __future__ import annotations

import click

from ...arithmetic.finite import GF
from ...jobs.partial_fractions import partial_fractions
from ...parsing.intervals import admitting_intervals
from ...parsing.objects import read_array
from ...support.errors import InputError, brief
from ...systems.polynomial_roots import roots_of
from ...systems.polynomials import read_polynomial, sole_variable
from ...values.numbers import Numbers, approximations
from ..console import tell
from ..job import Job, answering

_SHORT = 24  # Characters.


@click.command("fractions")
@click.argument("numerator")
@click.argument("poles", required=False)
@click.option("--denominator", metavar="POLY", help="In place of POLES; written as NUMERATOR is.")
@click.option("--variable", metavar="NAME", help="Of the polynomials, if it is not s, z, x or t.")
@answering(partial_fractions)
def fractions_command(
    job: Job, numerator: str, poles: str | None, denominator: str | None, variable: str | None
) -> None:
    """Partial fractions, one row for each pole.

    NUMERATOR is a polynomial such as 's^2+1', or its coefficients from degree 0. A row holds the
    coefficients of 1/(s-p), 1/(s-p)^2 and so on. An improper fraction has one more row: its
    polynomial part, from degree 0.

    \b
    Example:
      gvan fractions 1 -1,-2 --multiplicities 5,1
      gvan fractions 's+3' --denominator 's^2+3*s+2'
    """
    if (poles is None) == (denominator is None):
        raise InputError("give POLES or --denominator, and not both")
    top, below = _polynomial(job, numerator, "numerator"), dict[str, object]()
    if poles is not None:
        below["poles"] = job.nodes(poles, "poles")
        constants = _numbers("poles", below["poles"])
    else:
        bottom = below["denominator"] = _polynomial(job, denominator or "", "denominator")
        variable = variable or sole_variable("denominator", bottom)
        constants = _coefficients("denominator", bottom, variable, Numbers([]))
    # The variable is no symbol of the answer, so decimals beside it still ask for floats.
    coefficients = _coefficients("numerator", top, variable, constants)
    job.sources.saw_symbols = coefficients.is_symbolic or constants.is_symbolic
    result = job.compute(partial_fractions, top, variable=variable, **below)
    job.write(result, 2)
    if job.has_sets:
        return
    if poles is None:
        field = job.to if isinstance(job.to, GF) else None
        constants = roots_of(constants, "denominator", field).numbers
        tell(f"note: the rows are for the poles {_listed(constants)}")
    if len(result) > len(constants):
        tell("note: the last row is the polynomial part, from degree 0")


def _numbers(name: str, given: object) -> Numbers:
    return admitting_intervals(read_array, name, given)[0]


def _polynomial(job: Job, argument: str, name: str) -> object:
    """Its coefficients, or one expression."""
    given = (job.sources.array if job.has_sets else job.sources.vector)(argument, name)
    numbers = _numbers(name, given)
    return numbers.values[0] if len(numbers) == 1 and "[" not in argument else given


def _coefficients(name: str, given: object, variable: str | None, constants: Numbers) -> Numbers:
    numbers = _numbers(name, given)
    return read_polynomial(name, given, variable, constants) if len(numbers) == 1 else numbers


def _listed(poles: Numbers) -> str:
    """Exact where they are short, and otherwise as floats."""
    exact = list(map(brief, poles.values))
    if poles.is_symbolic or (max(map(len, exact)) <= _SHORT and not poles.has_long_roots):
        return ", ".join(exact)
    return ", ".join(f"{z:.6g}" for z in approximations(poles))


COMMANDS = (fractions_command,)
