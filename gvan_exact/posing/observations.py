"""The points of a fit as read: nodes, values and weights, without the missing ones."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from flint import fmpq

from ..fields.equality import are_equal, sign
from ..parsing.functions import is_function, read_samples
from ..parsing.gaps import read_with_gaps
from ..parsing.objects import Shape, as_columns, as_vector
from ..support.errors import InputError, brief, check_choice
from ..support.verdict import Verdict
from ..systems.bases.chosen import Chosen
from ..systems.bases.monomial import Monomial
from ..systems.bases.powers import Powers, read_exponents
from ..systems.bases.products import Products
from ..systems.basis import Basis, read_basis
from ..systems.least_squares import check_enough_nodes
from ..systems.points import PointSystem, as_points
from ..systems.system import System
from ..values.doubles import Doubles
from ..values.numbers import Numbers, Origin, object_array
from ..values.precision import ARITHMETIC_LOCK
from ..values.scalars import Scalar, is_symbolic, read_count, to_sympy


class Observations(NamedTuple):
    system: System
    values: Numbers  # Row by row.
    weights: Numbers | None  # One for each node, or for each value.
    shape: Shape  # Of the values' axes after the first.
    counts: list[int]  # For each column, the points with a positive weight.
    sigma: Numbers | None = None  # Laid out as weights are. Each weight is divided by its square.

    def unscaled(self) -> Observations:
        return self._replace(system=self.system.unscaled()[0])

    def column(self, k: int) -> Observations:
        def own(numbers: Numbers) -> Numbers:
            is_shared = len(numbers) == self.system.size
            return (
                numbers if is_shared else numbers.pick(np.arange(k, len(numbers), len(self.counts)))
            )

        weights, sigma = (None if z is None else own(z) for z in (self.weights, self.sigma))
        return Observations(self.system, own(self.values), weights, (), [self.counts[k]], sigma)


def read_observations(
    nodes: object,
    values: object,
    weights: object,
    degree: object,
    basis: object,
    missing: str,
    sigma: object = None,
) -> Observations:
    drops = check_choice("missing=", missing, ("raise", "drop")) == "drop"
    functions, terms = read_terms(degree, read_basis(basis))
    make: Callable[[Numbers], System] = partial(System, basis=functions, terms=terms)
    x, x_shape, x_gaps = _read("nodes", nodes, drops)
    if isinstance(functions, Products):
        n = math.prod(as_points("nodes", x_shape, functions))
        make = partial(PointSystem, basis=functions)
        x_gaps = np.asarray(x_gaps.reshape(n, -1).any(axis=1))
    else:
        n = len(as_vector("nodes", nodes, x, x_shape))
    if is_function(values):  # A missing node takes another's place, since it will be left out.
        present = _rows(x, n, np.where(x_gaps, x_gaps.argmin(), range(n))) if x_gaps.any() else x
        y, shape = read_samples("values", values, make(present).coordinates)
        y_gaps = np.zeros(len(y), bool)
    else:
        y, shape, y_gaps = _read("values", values, drops)
    shape, columns = as_columns("values", shape, n), len(y) // n
    w, is_used = None, None
    gaps = x_gaps[:, None] | y_gaps.reshape(n, columns)
    if weights is not None and sigma is not None:
        raise InputError("give weights= or sigma=, not both: sigma means the weights 1/sigma²")
    deviations = None
    if sigma is not None:
        deviations, sigma_gaps = _read_sigma(sigma, drops, n, columns)
        gaps |= sigma_gaps.reshape(n, -1)
    if weights is not None:
        w, w_shape, w_gaps = _read("weights", weights, drops)
        _check_shape("weights", w_shape, n, columns)
        is_used, gaps = _are_positive("weights", w).reshape(n, -1), gaps | w_gaps.reshape(n, -1)
        if not w.is_rational:  # A weight that has proved to be zero is written so.
            w = _weights_of(w, is_used, np.arange(n))
    if gaps.any():
        is_used = ~gaps if is_used is None else is_used & ~gaps
        kept = np.flatnonzero(~gaps.all(axis=1))
        if len(kept) == 0:
            raise InputError("every point has a missing value")
        if w is not None or gaps[kept].any():
            w = _weights_of(w, is_used, kept)
        x, y = _rows(x, n, kept), _rows(y, n, kept)
        deviations = deviations and _rows(deviations, n, kept)
        is_used = is_used[kept]
    counts = np.full(columns, n if is_used is None else is_used.sum(axis=0)).tolist()
    if not functions.variables:
        for used in [None] if is_used is None else is_used.T:
            check_enough_nodes(x, used, terms)
    elif min(counts) < terms:
        raise InputError(f"the fit needs {terms} points with a positive weight, not {min(counts)}")
    return Observations(make(x), y, w, shape[1:], counts, deviations)


def _rows(numbers: Numbers, n: int, kept: np.ndarray) -> Numbers:
    return numbers.pick(np.arange(len(numbers)).reshape(n, -1)[kept].ravel())


def _check_shape(name: str, shape: Shape, n: int, columns: int) -> None:
    if shape not in ((n,), (n, 1), (1, n), (n, columns)) and not math.prod(shape) == n == 1:
        raise InputError(
            f"{name} must have one entry per node, {n}, or the shape of the values, but has "
            + ("×".join(map(str, shape)) or "a single number")
        )


def _read_sigma(data: object, drops: bool, n: int, columns: int) -> tuple[Numbers, np.ndarray]:
    """One number serves all the points. A gap takes another's value: it is a divisor."""
    sigma, shape, gaps = _read("sigma", data, drops)
    if len(sigma) > 1:
        _check_shape("sigma", shape, n, columns)
    if not (is_fine := _are_positive("sigma", sigma) | gaps).all():
        raise InputError(f"sigma[{is_fine.argmin()}] is 0, which would be an infinite weight")
    places = np.arange(len(sigma)) if len(sigma) > 1 else np.zeros(n, int)
    if gaps.any() or len(sigma) == 1:
        sigma = sigma.pick(np.where(gaps[places], gaps.argmin(), places))
    return sigma, gaps[places]


def _read(name: str, data: object, drops: bool) -> tuple[Numbers, Shape, np.ndarray]:
    numbers, shape, gaps = read_with_gaps(name, data)
    if not drops and gaps.any():
        index = ", ".join(map(str, np.unravel_index(gaps.argmax(), shape)))
        raise InputError(
            f'{name}[{index}] is missing or NaN; to leave such points out, use missing="drop"'
        )
    return numbers, shape, gaps


def read_terms(degree: object, basis: Basis) -> tuple[Basis, int]:
    if degree is None and basis.size is not None:
        return basis, basis.size
    if basis.variables:
        raise InputError(f"degree= has no meaning beside {basis!r}, which fixes the functions")
    if not np.iterable(degree) or isinstance(degree, str):
        return basis, read_count("degree", degree) + 1
    chosen = read_exponents("degree", degree)
    if isinstance(basis, Powers):
        raise InputError("list the powers once: in degree or in basis")
    if isinstance(basis, Monomial):
        return Powers(chosen, basis.interval), len(chosen)
    if min(chosen) < 0:
        raise InputError(f"{basis!r} has no function of degree {min(chosen)}")
    return Chosen(basis, chosen), len(chosen)


def _are_positive(name: str, weights: Numbers) -> np.ndarray:
    if weights.doubles is not None:
        signs = np.where(weights.doubles.imag == 0, np.sign(weights.doubles.real), -1)
    else:
        signs = np.array(list(map(_sign_of_weight, weights.values)))
    if (signs < 0).any():
        k = int(signs.argmin())
        raise InputError(
            f"{name}[{k}] must be real and not negative: {brief(weights.pick([k]).values[0])}"
        )
    return signs > 0


def _sign_of_weight(weight: Scalar) -> int:
    if is_symbolic(weight):
        if are_equal(weight, fmpq(0)) is Verdict.YES:
            return 0
        with ARITHMETIC_LOCK:
            return -1 if to_sympy(weight).is_negative else 1
    return sign(weight) if isinstance(weight, fmpq) or Numbers([weight]).is_real else -1


def _weights_of(given: Numbers | None, is_used: np.ndarray, kept: np.ndarray) -> Numbers:
    """A weight for each value of the rows that are kept: 0 where it is missing."""
    if given is None:
        return Doubles(is_used[kept].astype(float).ravel(), Origin.EXACT)
    if given.doubles is not None:
        return Doubles(
            (given.doubles.reshape(len(is_used), -1) * is_used)[kept].ravel(), given.origin
        )
    weights = object_array(given.values).reshape(len(is_used), -1)
    found = Numbers(np.where(is_used, weights, object_array([fmpq(0)]))[kept].flat, given.origin)
    found.finite_field = given.finite_field
    return found
