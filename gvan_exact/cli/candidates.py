"""`--candidate`: a function to import, or a result saved in a file."""

from __future__ import annotations

import importlib
import os
import runpy
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from functools import reduce
from typing import Any

from ..auditing.running.program import Program
from ..reading.reader import split_name
from ..support.errors import InputError, brief
from ..values.scalars import NotFiniteError
from .console import keep_input
from .sources import WINDOWS_PATH, Sources


class ImportedFunction:
    """`module:function` or `file.py:function`. Only its name is sent to a worker process."""

    def __init__(self, spec: str) -> None:
        self.spec = spec
        place, _, name = spec.rpartition(":")
        is_file = place.endswith(".py")
        self.folder = os.path.dirname(os.path.abspath(place)) if is_file else os.getcwd()
        try:
            with self._surroundings():
                names = runpy.run_path(place) if is_file else vars(importlib.import_module(place))
            first, *rest = name.split(".")
            self.function: Any = reduce(getattr, rest, names[first]) if first in names else None
        except (Exception, SystemExit) as error:
            raise InputError(
                f"--candidate {spec} is no file, and importing it fails with "
                f"{type(error).__name__}: {brief(error, 200)}"
            ) from None
        if not callable(self.function):
            raise InputError(f"--candidate {spec}: {place} has no function {name!r}")
        self.__wrapped__ = self.function  # For its signature, and the versions of what it calls.
        self.source: str | None = names.get("__file__")
        if self.source:
            keep_input(self.source)

    @contextmanager
    def _surroundings(self) -> Iterator[None]:
        """It can import its neighbours, and its prints do not land among our data."""
        sys.path.insert(0, self.folder)
        try:
            with redirect_stdout(sys.stderr):
                yield
        finally:
            sys.path.remove(self.folder)

    def __reduce__(self) -> tuple[type[ImportedFunction], tuple[str]]:
        return ImportedFunction, (self.spec,)

    def __call__(self, *arguments: object, **options: object) -> object:
        with self._surroundings():
            return self.function(*arguments, **options)

    def python_reference(self) -> tuple[list[str], str]:
        """The imports, and the expression that then gives the function."""
        place, _, name = self.spec.rpartition(":")
        if not place.endswith(".py"):
            return [f"import {place}"], f"{place}.{name}"
        first, dot, rest = name.partition(".")
        return ["import runpy"], f"runpy.run_path({place!r})[{first!r}]{dot}{rest}"


def source_files(code: ImportedFunction | Program) -> list[str]:
    """Those that are known to make up a candidate."""
    names = code.command if isinstance(code, Program) else [code.source or ""]
    return list(filter(os.path.isfile, names))


def is_function(spec: str) -> bool:
    path, name = split_name(spec)
    if name is not None:
        return path.endswith(".py")
    if WINDOWS_PATH.match(path):
        return path.rpartition(":")[0].endswith(".py")
    is_data = path.rpartition(":")[0].endswith((".mat", ".npz", ".csv", ".txt", ".json"))
    return ":" in path and not os.path.exists(path) and not is_data and path[0].isidentifier()


def load_result(spec: str, sources: Sources) -> tuple[object, int | None]:
    """A saved result, and how many digits it was saved with if it is text."""
    try:
        return sources.array(spec, "candidate"), sources.digits.get("candidate")
    except NotFiniteError:  # That is the method's failure, for the report to show.
        return [float("nan")], None
