"""`gv.write`: any result in any of the command line's formats."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from typing import Any, Literal, overload

from ..jobs.statistics import Regression
from ..support.errors import InputError, brief, check_choice
from ..support.files import PathLike, write_atomically
from ..values.precision import ARITHMETIC_LOCK
from . import reports
from .output import Output
from .spelling import plain
from .writers import EXTENSIONS, FORMATS, aligned, format_for, render

TextFormat = Literal[
    "table",
    "csv",
    "json",
    "latex",
    "sympy",
    "numpy",
    "matlab",
    "mathematica",
    "julia",
    "c",
    "h",
    "fortran",
    "fortran128",
    "markdown",
    "html",
]
BinaryFormat = Literal["npy", "npz", "mat"]
Name = str | Sequence[str] | None

_STATISTICS = (
    *("coefficients", "standard_errors", "covariance"),
    *("residual_sum_of_squares", "r_squared", "degrees_of_freedom"),
)


@overload
def write(
    result: object, path: None = ..., format: TextFormat | None = ..., name: Name = ...
) -> str: ...
@overload
def write(result: object, path: None = ..., *, format: BinaryFormat, name: Name = ...) -> bytes: ...
@overload
def write(
    result: object, path: PathLike, format: TextFormat | BinaryFormat | None = ..., name: Name = ...
) -> None: ...
def write(
    result: object, path: PathLike | None = None, format: str | None = None, name: Name = None
) -> str | bytes | None:
    """Write a result as data, as LaTeX, or as code that has its value.

    Parameters
    ----------
    result : object
        What any function of the library returns, a family of nodes, or lists of numbers. A dict
        writes several results together, under its keys.
    path : str or path, optional
        The file is replaced whole, or left as it was.
    format : str, optional
        `table`, `csv`, `json`, `latex`, `sympy`, `numpy`, `matlab`, `mathematica`, `julia`, `c`,
        `h` (a C header), `fortran` (real64), `fortran128` (real128), `npy`, `npz` or `mat`. For an
        audit or a sweep: `table`, `csv`, `json`, `latex`, `markdown` or `html`. By default the one
        that the file's extension implies, or else `table`.
    name : str or sequence of str, optional
        Of the variable or function; one that the language reserves gets a trailing `_`. Several
        name the parts of a result, such as `("L", "U")`. With a dict, a prefix for its keys.

    Returns
    -------
    str, bytes or None
        Without `path`, the text, or the bytes of a binary format.

    Raises
    ------
    InputError
        If the format cannot hold the result's value, or an argument makes no sense.
    OSError
        If the file cannot be written.

    Examples
    --------
    >>> import gvan_exact as gv
    >>> print(gv.write(gv.derivative_weights([-1, 0, 1]), format="julia", name="w"))
    w = [
        -1//2,
        0//1,
        1//2,
    ]
    <BLANKLINE>
    >>> gv.write(gv.det([1, "1/3"]), format="json")
    '{"result": "-2/3"}\\n'
    """
    if not isinstance(path, str | os.PathLike | None) or path == "":
        raise InputError(f"path must name a file, not {brief(path)!r}")
    if format is None and path in FORMATS:
        raise InputError(f'write format="{path}" for the text, or "./{path}" for such a file')
    content: str | bytes
    if reports.is_report(result):
        if name is not None:
            raise InputError("an audit or a sweep takes no name")
        content = reports.report_text(result, format_for(path, reports.EXTENSIONS, format))
    else:
        chosen = format_for(path, EXTENSIONS, format)
        content = formatted(result, check_choice("format", chosen, FORMATS), read_names(name))
    if path is None:
        return content
    write_atomically(path, content)
    return None


def read_names(name: object) -> list[str]:
    if name is None:
        return []
    names: list[Any] = list(name) if isinstance(name, list | tuple) else [name]
    for each in names:
        if not (isinstance(each, str) and each.isidentifier()):
            raise InputError(
                f"{brief(each)!r} is no name: use letters, digits and _, and no digit first"
            )
    if len(set(names)) < len(names):
        raise InputError(f"the names must differ, but are {', '.join(names)}")
    return names


def formatted(
    result: object,
    format: str,
    names: Sequence[str] = (),
    dimensions: int | None = None,
    digits: int | None = None,
    positive: Sequence[str] = (),
) -> str | bytes:
    """The command line knows `dimensions` and `digits`, where `write` must go by the result."""
    if fits := _regressions(result):
        digits = digits or getattr(fits[0].coefficients, "digits", None)
        if format == "table":
            return "\n".join(_regression_table(fit, digits) for fit in fits)
        result = _statistics(result, fits)
    if isinstance(result, tuple) and len(names) < 2 and _differ_in_shape(result):
        names = [f"{names[0] if names else 'result'}_{k + 1}" for k in range(len(result))]
    if isinstance(result, Mapping):
        if len(names) > 1 or not result:
            raise InputError(
                "named results take one name, as a prefix" if result else "nothing to write"
            )
        keys = ["_".join([*names, key]) for key in read_names(list(result))]
        parts, dimensions = dict(zip(keys, result.values())), None
    elif len(names) > 1:
        if not isinstance(result, tuple | list) or len(result) != len(names):
            raise InputError(f"there are {len(names)} names, but the result has not as many parts")
        parts, dimensions = dict(zip(names, result)), dimensions and dimensions - 1
    else:
        return render(_assuming(positive, Output.of(result, dimensions, digits, *names)), format)
    outputs = (Output.of(part, dimensions, digits, key) for key, part in parts.items())
    return render([_assuming(positive, output) for output in outputs], format)


def _assuming(positive: Sequence[str], output: Output) -> Output:
    """Roots and logarithms of these symbols are then written as real."""
    if not positive or not output.is_symbolic:
        return output
    import sympy

    with ARITHMETIC_LOCK:
        symbols = {sympy.Symbol(name): sympy.Symbol(name, positive=True) for name in positive}
        return output.map(lambda entry: entry.xreplace(symbols))


def _differ_in_shape(parts: tuple[object, ...]) -> bool:
    """Then they cannot be stacked, as the factors of a square matrix are."""
    return len({Output.of(part).shape for part in parts}) > 1


def _regressions(result: object) -> list[Regression]:
    if isinstance(result, list):
        return [fit for item in result for fit in _regressions(item)]
    return [result] if isinstance(result, Regression) else []


def _statistics(result: object, fits: Sequence[Regression]) -> dict[str, object]:
    """Each field, stacked as the regressions are. R² is left out if it is undefined."""

    def stacked(item: object, key: str) -> object:
        return (
            [stacked(inner, key) for inner in item]
            if isinstance(item, list)
            else getattr(item, key)
        )

    defined = (key for key in _STATISTICS if all(getattr(fit, key) is not None for fit in fits))
    return {key: stacked(result, key) for key in defined}


def _regression_table(fit: Regression, digits: int | None) -> str:
    """Unlike the one that it prints itself, this shortens no number."""

    def text(value: object) -> str:
        return "undefined" if value is None else plain(value, digits)

    rows = zip(fit.terms, map(text, fit.coefficients), map(text, fit.standard_errors))
    totals = {
        "residual sum of squares": fit.residual_sum_of_squares,
        "degrees of freedom": fit.degrees_of_freedom,
        "R^2": fit.r_squared,
    }
    lines = (f"{label}: {text(value)}\n" for label, value in totals.items())
    return f"{aligned([('term', 'coefficient', 'standard error'), *rows])}\n\n{''.join(lines)}"
