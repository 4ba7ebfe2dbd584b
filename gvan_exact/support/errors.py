"""Every error and warning that the library raises on purpose."""

from __future__ import annotations

import difflib
import importlib
import os
import sys
import warnings
from collections.abc import Collection
from types import FrameType, ModuleType


class GvanError(Exception):
    """Base of the library's errors."""


class InputError(GvanError, ValueError):
    """An argument or a file cannot be read, or makes no sense for the job."""


class RepeatedNodesError(InputError):
    """Two nodes are equal, so the matrix is singular."""


class BackendError(GvanError, ValueError):
    """The chosen arithmetic cannot hold the input or run the method."""


class SingularError(InputError, BackendError):
    """The nodes are distinct, yet the matrix is singular in this basis or field."""


class UndecidableError(GvanError, ArithmeticError):
    """Two numbers could be proved neither equal nor different."""


class LimitError(GvanError, ValueError):
    """The job is past one of the limits that `limits` sets."""


class MissingExtraError(GvanError, ImportError):
    """An optional dependency is not installed."""


class RangeWarning(RuntimeWarning):
    """A value overflowed a float, or a nonzero value rounded to zero."""


class RoundingWarning(RuntimeWarning):
    """The answer is right, but rounding spoils its use: of a fit's coefficients, or of moments."""


class ReadWarning(UserWarning):
    """A line or column of a file that might have been data was not read as such."""


class DateWarning(UserWarning):
    """Dates or durations became numbers by a default origin or unit, which the message states."""


class UndecidedWarning(RuntimeWarning):
    """An entry could not be told from zero, or from a rounding tie, within the stated bound."""


def warn(message: str, category: type[Warning]) -> None:
    """Warn at the first caller outside the package."""
    package = os.path.dirname(os.path.dirname(__file__)) + os.sep
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_code.co_filename.startswith(package):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


def brief(value: object, width: int = 60) -> str:
    """`value` as text that fits in a message."""
    try:
        text = str(value)
    except ValueError:  # Python refuses to print integers past 4,300 digits.
        return "a very long number"
    return text if len(text) <= width else f"{text[: width - 20]}…{text[-19:]}"


def check_choice(what: str, value: object, choices: Collection[str]) -> str:
    """Return `value` if it is one of `choices`; otherwise say what would be."""
    if isinstance(value, str) and value in choices:
        return value
    close = difflib.get_close_matches(brief(value), choices, n=1)
    hint = f" (did you mean {close[0]!r}?)" if close else ""
    raise InputError(f"unknown {what} {brief(value)!r}{hint}; choose from {', '.join(choices)}")


def import_extra(module: str, extra: str) -> ModuleType:
    """Import an optional dependency, or give the line that installs it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        package = module.partition(".")[0]
        raise MissingExtraError(
            f"the optional package {package} is needed for this, and cannot be imported. Run "
            f'pip install {package}, or in the project\'s folder: pip install ".[{extra}]"'
        ) from error
