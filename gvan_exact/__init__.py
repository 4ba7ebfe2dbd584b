"""Vandermonde systems and elementary symmetric polynomials, with no wrong digit.

`inverse`, `solve`, `esp`, … prove their answers. `methods` runs a named algorithm in a named
arithmetic, faithfully. `audit` and `sweep` measure the second against the first.
"""

from . import methods, nodes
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
    RepeatedNodesError,
    UndecidableError,
    UndecidedWarning,
)
from .quotas import limits
from .version import __version__
