"""Vandermonde systems and elementary symmetric polynomials, with no wrong digit.

`inverse`, `solve`, `esp`, … prove their answers. `methods` runs a named algorithm in a named
arithmetic, faithfully. `audit` and `sweep` measure the second against the first.
"""

from . import bases, methods, nodes, testing
from .arithmetic.backend import Backend
from .arithmetic.balls import Ball
from .arithmetic.finite import GF
from .arithmetic.multiprecision import MP
from .auditing.audit import audit
from .auditing.measuring.measurement import Measurement
from .auditing.reporting.report import Report
from .auditing.running.program import Program
from .auditing.stress.findings import Findings
from .auditing.stress.stress import stress
from .auditing.stress.trials import Finding
from .auditing.sweep import Sweep, sweep
from .jobs.cond import cond
from .jobs.derivative_error import derivative_error
from .jobs.derivative_weights import derivative_weights
from .jobs.det import det
from .jobs.esp import esp
from .jobs.fit import fit
from .jobs.from_moments import from_moments
from .jobs.gauss import gauss
from .jobs.interpolate import interpolate
from .jobs.inverse import inverse
from .jobs.lebesgue_constant import lebesgue_constant
from .jobs.lstsq import lstsq
from .jobs.lu import lu
from .jobs.mass_matrix import mass_matrix
from .jobs.matrix import matrix
from .jobs.partial_fractions import partial_fractions
from .jobs.pinv import pinv
from .jobs.poisson_binomial import poisson_binomial
from .jobs.quadrature_error import quadrature_error
from .jobs.quadrature_weights import quadrature_weights
from .jobs.regression import regression
from .jobs.singular_values import singular_values
from .jobs.solve import solve
from .jobs.statistics import Regression
from .reading.reader import read
from .support import old_names as _old_names
from .support.errors import (
    BackendError,
    DateWarning,
    GvanError,
    InputError,
    LimitError,
    RangeWarning,
    ReadWarning,
    RepeatedNodesError,
    RoundingWarning,
    SingularError,
    UndecidableError,
    UndecidedWarning,
)
from .support.limits import limits
from .support.progress import progress
from .support.version import __version__
from .writing.write import write

__all__ = [
    "GF",
    "MP",
    "Backend",
    "BackendError",
    "Ball",
    "DateWarning",
    "Finding",
    "Findings",
    "GvanError",
    "InputError",
    "LimitError",
    "Measurement",
    "Program",
    "RangeWarning",
    "ReadWarning",
    "Regression",
    "RepeatedNodesError",
    "Report",
    "RoundingWarning",
    "SingularError",
    "Sweep",
    "UndecidableError",
    "UndecidedWarning",
    "__version__",
    "audit",
    "bases",
    "cond",
    "derivative_error",
    "derivative_weights",
    "det",
    "esp",
    "fit",
    "from_moments",
    "gauss",
    "interpolate",
    "inverse",
    "lebesgue_constant",
    "limits",
    "lstsq",
    "lu",
    "mass_matrix",
    "matrix",
    "methods",
    "nodes",
    "partial_fractions",
    "pinv",
    "poisson_binomial",
    "progress",
    "quadrature_error",
    "quadrature_weights",
    "read",
    "regression",
    "singular_values",
    "solve",
    "stress",
    "sweep",
    "testing",
    "write",
]

_old_names.register()
