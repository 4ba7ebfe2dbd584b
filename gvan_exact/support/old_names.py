"""A pickle names the module of each class in it. These released names must keep loading."""

from __future__ import annotations

import importlib
import sys
from types import ModuleType

_PACKAGE = __name__.partition(".")[0]
_MOVED = {
    "errors": "support.errors",
    "quotas": "support.limits",
    "accuracy.audit": "auditing.audit",
    "accuracy.report": "auditing.reporting.report",
    "accuracy.sweep": "auditing.sweep",
    "backends.balls": "arithmetic.balls",
    "backends.base": "arithmetic.backend",
    "backends.finite": "arithmetic.finite",
    "backends.mpmatrix": "arithmetic.mpmatrix",
    "backends.multiprecision": "arithmetic.multiprecision",
    "inputs.classical": "values.classical",
    "inputs.family": "values.family",
    "inputs.numbers": "values.numbers",
    "inputs.scalars": "values.scalars",
    "auditing.measurement": "auditing.measuring.measurement",
    "auditing.report": "auditing.reporting.report",
    "formats.reader": "reading.reader",
    "formats.write": "writing.write",
    "values.moved": "values.affine_family",
}
_RENAMED = {("values.affine_family", "Moved"): "AffineFamily"}
_JOBS = "cond det esp fit interpolate inverse matrix partial_fractions solve weights"


def register() -> None:
    aliases = {old: f"{_PACKAGE}.{new}" for old, new in _MOVED.items()}
    aliases |= {f"answers.{job}": _PACKAGE for job in _JOBS.split()}
    for old, new in aliases.items():
        folder, _, name = f"{_PACKAGE}.{old}".rpartition(".")
        if folder not in sys.modules:
            _alias(_PACKAGE, old.partition(".")[0], ModuleType(folder))
        _alias(folder, name, importlib.import_module(new))
    for (module, old), new in _RENAMED.items():
        names = vars(importlib.import_module(f"{_PACKAGE}.{module}"))
        names[old] = names[new]


def _alias(parent: str, name: str, module: ModuleType) -> None:
    """An import finds a module in `sys.modules`, and a use finds it as an attribute."""
    sys.modules[f"{parent}.{name}"] = module
    vars(sys.modules[parent]).setdefault(name, module)
