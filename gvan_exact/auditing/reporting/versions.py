"""The versions of the libraries behind a report."""

from __future__ import annotations

import dis
import inspect
import platform
import sys
from collections.abc import Iterable, Iterator
from functools import cache
from importlib import metadata
from types import FunctionType

from ...support.version import __version__

_OURS = ("numpy", "mpmath", "sympy", "python-flint")


def library_versions(measured: Iterable[object] = ()) -> dict[str, str]:
    """Of this package and what it rests on, and of what the `measured` candidates call."""
    modules = (module.partition(".")[0] for code in measured for module in _modules(code))
    others = [name for name in modules if name not in (*sys.stdlib_module_names, "gvan_exact")]
    found = {name: number for name in (*_OURS, *others) if (number := _version(name))}
    return {"gvan-exact": __version__, "python": platform.python_version(), **found}


def _modules(code: object) -> Iterator[str]:
    """Those that a candidate comes from, imports, or names. A built-in method is its name."""
    if isinstance(code, str):
        yield from ["scipy"] * code.startswith("scipy/")
    elif callable(code):
        code = inspect.unwrap(getattr(code, "func", code))
        used: list[object] = [code]
        if inspect.isfunction(code):
            variables = code.__globals__ | _closure(code)
            for step in dis.get_instructions(code):
                if step.opname == "IMPORT_NAME":
                    yield step.argval
                elif step.opname in ("LOAD_GLOBAL", "LOAD_DEREF"):
                    used.append(variables.get(step.argval))
        for thing in used:
            yield str(getattr(thing, "__name__" if inspect.ismodule(thing) else "__module__", ""))


def _closure(function: FunctionType) -> dict[str, object]:
    try:
        return dict(inspect.getclosurevars(function).nonlocals)
    except ValueError:  # One of its variables has no value yet.
        return {}


@cache
def _version(name: str) -> str | None:
    try:
        return metadata.version(name) if name else None
    except metadata.PackageNotFoundError:
        number = getattr(sys.modules.get(name), "__version__", None)
        return number if isinstance(number, str) else None
