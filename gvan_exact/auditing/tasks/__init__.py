"""The things to audit: one file each, and one line here."""

from __future__ import annotations

from ...support.errors import check_choice
from ..measuring.task import AuditTask
from . import (  # noqa: F401
    cond,
    derivative_weights,
    det,
    error_terms,
    esp,
    fit,
    from_moments,
    gauss,
    interpolate,
    inverse,
    lebesgue_constant,
    lstsq,
    lu,
    mass_matrix,
    matrix,
    partial_fractions,
    pinv,
    poisson_binomial,
    quadrature_weights,
    regression,
    singular_values,
    solve,
)

TASKS = {task.name: task for task in (kind() for kind in AuditTask.__subclasses__())}


def read_task(name: object) -> AuditTask:
    """By its name, or by the answer function itself."""
    if isinstance(name, AuditTask):  # One that is being written, and is not registered yet.
        return name
    return TASKS[check_choice("task", getattr(name, "__name__", name), sorted(TASKS))]
