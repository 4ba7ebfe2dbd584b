"""A candidate in any language, and the lines that it reads and writes."""

from __future__ import annotations

import os
import shlex
import shutil
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...support.errors import InputError, brief
from ...support.files import PathLike
from ..measuring.case import Case, parameters
from .isolation import IS_POSIX


@dataclass(frozen=True, init=False, repr=False)
class Program:
    """A command, as a candidate for `audit`, `sweep` or `stress`.

    For each call it gets one line on standard input: the nodes, and after a `;` each the data and
    the options that are numbers. It answers with one line, its result row by row. Numbers have 17
    digits and spaces between them, and a complex one is `1.5-2j`. It may serve many lines, or
    exit after one.

    Parameters
    ----------
    command : sequence of str, or str
        The program and its arguments. A string is split into words, with quotes around those that
        hold spaces. No shell is started.

    Raises
    ------
    InputError
        If there is no such program.

    Examples
    --------
    >>> import sys, gvan_exact as gv
    >>> code = "a, b = map(float, input().split()); print(1, a + b, a * b)"
    >>> mine = Program([sys.executable, "-c", code])
    >>> gv.audit([2.0, 3.0], {"mine": mine}, task="esp")["mine"].error
    0.0
    """

    command: tuple[str, ...]

    def __init__(self, command: PathLike | Sequence[PathLike]) -> None:
        words = _split(command) if isinstance(command, str) else command
        listed = list(words) if isinstance(words, Sequence) else [words]
        if not listed or not all(isinstance(word, str | os.PathLike) for word in listed):
            raise InputError(
                f'a command is words, such as ["octave", "-q", "mine.m"], not {brief(command)!r}'
            )
        object.__setattr__(self, "command", tuple(map(os.fspath, listed)))
        if shutil.which(name := self.command[0]) is None:
            is_here = os.path.isfile(name)
            hint = "; a file needs its interpreter, or ./ and permission to run" * is_here
            raise InputError(f"there is no program {name!r} to run{hint}")

    def __repr__(self) -> str:
        return f"Program({list(self.command)!r})"


def _split(command: str) -> list[str]:
    words = shlex.shlex(command, posix=True)
    words.whitespace_split, words.commenters = True, ""
    if not IS_POSIX:  # There a backslash belongs to a path.
        words.escape = ""
    try:
        return list(words)
    except ValueError as error:
        raise InputError(f"the command {brief(command)} cannot be split: {error}") from None


def question(case: Case) -> bytes:
    """An option that is no number, such as a basis, is taken to be built into the program."""
    options = (np.ravel(case.options[n]) for n in parameters(case.function) if n in case.options)
    arguments = [np.ravel(case.inputs[case.names[0]]), *([] if case.rhs is None else [case.rhs])]
    arguments += [option for option in options if option.dtype.kind in "biufc"]
    fields = (" ".join(f"{z:.17g}" for z in array.ravel().tolist()) for array in arguments)
    return f"{' ; '.join(fields)}\n".encode()
