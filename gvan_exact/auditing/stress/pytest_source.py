"""A finding as a test that the method's author can keep."""

from __future__ import annotations

import json
import math
import re
import sys

import numpy as np

from ...systems.basis import Basis
from ..measuring.comparison import ALLOWED_EXCESS
from ..running.program import Program
from .trials import Finding, Subject


def pytest_source(subject: Subject, found: Finding) -> str:
    imports, expression = _reference(subject.candidate)
    arguments = {
        "task": subject.task.name,
        "rhs": found.rhs,
        "options": dict(found.options) or None,
        "dtype": None if subject.dtype == "float64" else subject.dtype,
        "layout": subject.layout,
        "convention": subject.convention or None,
        "timeout": subject.timeout if found.failure and subject.timeout < math.inf else None,
    }
    lines = [
        "import gvan_exact as gv",
        *imports,
        "",
        "",
        f"def test_{subject.task.name}_on_{len(found.nodes)}_nodes({'method' * (not expression)}):",
        *["    # Define a fixture `method` that returns your function."] * (not expression),
        f"    nodes = {_literal(found.nodes)}",
        "    report = gv.audit(",
        "        nodes,",
        f'        {{"method": {expression or "method"}}},',
        *(f"        {name}={_literal(v)}," for name, v in arguments.items() if v is not None),
        "    )",
        '    assert report["method"].failure is None',
        f'    assert report["method"].{"entry_" * subject.entrywise}excess <= {ALLOWED_EXCESS}',
    ]
    return "\n".join(lines) + "\n"


def _reference(candidate: object) -> tuple[list[str], str | None]:
    """The imports and the expression that give the candidate; no expression if none does."""
    if isinstance(candidate, str):
        return [], _literal(candidate)
    if isinstance(candidate, Program):
        return [], f"gv.{candidate!r}"
    if hasattr(candidate, "python_reference"):  # One that the command line has loaded.
        return candidate.python_reference()
    module, name = (getattr(candidate, part, "") or "" for part in ("__module__", "__name__"))
    if module != "__main__" and getattr(sys.modules.get(module), name, None) is candidate:
        return [f"import {module}"], f"{module}.{name}"
    return [], None


def _literal(value: object) -> str:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_literal(k)}: {_literal(v)}" for k, v in value.items()) + "}"
    if isinstance(value, Basis):  # Its numbers are text, so that 1/3 stays exact.
        return "gv.bases." + re.sub(r"-?\d+/\d+", r'"\g<0>"', repr(value))
    if isinstance(value, float) and not np.isfinite(value):
        return f'float("{value}")'
    return json.dumps(value) if isinstance(value, str) else repr(value)
