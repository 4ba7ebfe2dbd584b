"""`--function`, which stands in the place of the values."""

from __future__ import annotations

from typing import Any

import click

from ..parsing.functions import parse_function
from ..support.errors import InputError
from ..systems.bases.products import variable_names
from .job import Job

function_option = click.option(
    "--function", metavar="F", help="In place of the values: an expression in x, such as 'exp(x)'."
)


def nodes_and_values(job: Job, nodes: str, values: str | None, function: str | None) -> Any:
    if function is None:
        return job.points(nodes, values)
    if values is not None:
        raise InputError("give the values or --function, not both")
    formula, has_decimals = parse_function(function, variable_names(job.sources.variables or 1))
    job.sources.saw_floats |= has_decimals
    job.sources.saw_symbols |= bool(formula.free_symbols)
    return job.nodes(nodes), formula
