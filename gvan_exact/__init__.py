"""Vandermonde systems and elementary symmetric polynomials, with no wrong digit.

`inverse`, `solve`, `esp`, … prove their answers. `methods` runs a named algorithm in a named
arithmetic, faithfully. `audit` and `sweep` measure the second against the first.
"""

from . import methods, nodes, testing
from .accuracy.audit import audit
from .accuracy.report import Measurement, Report
from .accuracy.sweep import Sweep, sweep
from .answers.cond import cond
from .answers.det import det
from .answers.esp import esp
from .answers.fit import fit
from .answers.interpolate import interpolate
from .answers.inverse import inverse
from .answers.matrix import matrix
from .answers.partial_fractions import partial_fractions
from .answers.solve import solve
from .answers.weights import derivative_weights, quadrature_weights
from .backends.balls import Ball
from .backends.base import Backend
from .backends.finite import GF
from .backends.multiprecision import MP
from .errors import (
    BackendError,
    GvanError,
    InputError,
    LimitError,
    RangeWarning,
    ReadWarning,
    RepeatedNodesError,
    UndecidableError,
    UndecidedWarning,
)
from .formats.reader import read
from .quotas import limits
from .version import __version__

__all__ = [
    "GF",
    "MP",
    "Backend",
    "BackendError",
    "Ball",
    "GvanError",
    "InputError",
    "LimitError",
    "Measurement",
    "RangeWarning",
    "ReadWarning",
    "RepeatedNodesError",
    "Report",
    "Sweep",
    "UndecidableError",
    "UndecidedWarning",
    "__version__",
    "audit",
    "cond",
    "derivative_weights",
    "det",
    "esp",
    "fit",
    "interpolate",
    "inverse",
    "limits",
    "matrix",
    "methods",
    "nodes",
    "partial_fractions",
    "quadrature_weights",
    "read",
    "solve",
    "sweep",
    "testing",
]
