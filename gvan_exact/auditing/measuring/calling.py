"""Calling a candidate as the answer function is called."""

from __future__ import annotations

import copy
import inspect
import time
from collections.abc import Callable
from functools import partial
from typing import TypeGuard, TypeVar

from ...parsing.foreign import is_polynomial
from ...support.errors import brief
from .case import Case, parameters
from .results import FailureError

T = TypeVar("T")
_BY_POSITION = (inspect.Parameter.POSITIONAL_ONLY, inspect.Parameter.POSITIONAL_OR_KEYWORD)
_BY_NAME = (inspect.Parameter.KEYWORD_ONLY, inspect.Parameter.POSITIONAL_OR_KEYWORD)


def is_function(candidate: object) -> TypeGuard[Callable[..., object]]:
    """A polynomial can be called too, but it is a result."""
    return callable(candidate) and not is_polynomial(candidate)


def bound(function: Callable[..., object], case: Case) -> partial[object]:
    """With copies of the nodes and data, and the options by name.

    An option whose name it does not know fills its next required argument, as `degree` fills
    `np.polyfit`'s `deg`. If there is none, the function is taken to have that option built in.
    """
    positional = list(map(copy.copy, case.inputs.values()))
    ordered = (name for name in parameters(case.function) if name in case.options)
    options = {name: copy.copy(case.options[name]) for name in ordered}
    try:
        known = list(inspect.signature(function).parameters.values()) if options else []
    except (ValueError, TypeError):  # Compiled code may have no signature.
        return partial(function, *positional, **options)
    takes_any = any(p.kind is p.VAR_KEYWORD for p in known)
    names = {p.name for p in known[len(positional) :] if p.kind in _BY_NAME}
    unknown = [name for name in options if name not in names]
    for p in known[len(positional) :]:
        if p.kind not in _BY_POSITION or not unknown:
            break
        if p.name not in options and p.default is not p.empty:
            break
        name = p.name if p.name in options else unknown[0]
        unknown = [other for other in unknown if other != name]
        positional.append(options.pop(name))
    kept = {name: value for name, value in options.items() if takes_any or name in names}
    return partial(function, *positional, **kept)


def options_left_out(function: Callable[..., object], case: Case) -> list[str]:
    call = bound(function, case)
    others = [
        name for name in parameters(case.function) if name in case.options.keys() - call.keywords
    ]
    return others[len(call.args) - len(case.inputs) :]


def timed(call: Callable[[], T]) -> tuple[T, float]:
    """Whatever goes wrong in the call is the candidate's failure."""
    start = time.perf_counter()
    try:
        value = call()
    except FailureError:
        raise
    except (Exception, SystemExit) as error:
        raise FailureError(f"raised {type(error).__name__}: {brief(error, 200)}") from None
    return value, time.perf_counter() - start
