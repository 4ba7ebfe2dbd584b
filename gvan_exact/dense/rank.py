"""The exact rank of V, with rows and columns that show it."""

from __future__ import annotations

from contextlib import suppress
from random import Random
from typing import NamedTuple

import numpy as np

from ..fields.equality import are_equal, check_distinct
from ..kernels.balls import BallKernels
from ..kernels.elimination import echelon
from ..kernels.exact import kernels_for
from ..kernels.generic import Kernels, Rows
from ..proof.inputs import Given
from ..proof.judge import modulo_a_prime
from ..support.errors import RepeatedNodesError, SingularError, UndecidableError, brief
from ..support.verdict import Verdict
from ..systems.binding import bind
from ..systems.system import System
from ..values.precision import working_precision
from .strips import conjugates, midpoints

_TRIAL_BITS = 512


class Skeleton(NamedTuple):
    """Independent rows and independent columns of V, as many of each as its rank."""

    rows: list[int]
    columns: list[int]


def deficiency(system: System) -> Skeleton | None:
    """The independent rows and columns of V if its rank is deficient; `None` if it is full.

    In a basis of polynomials that only takes counting the different nodes. Any other basis needs
    elimination, in O(N³): first on balls, then modulo a prime, and exactly only if both leave a
    doubt.
    """
    full = min(system.size, system.terms)
    if system.basis.spans_polynomials:
        # Hermite interpolation is unique, so r different rows have rank r in r or more columns.
        rows = _different_rows(system, full)
        return None if len(rows) >= full else _with_columns(system, rows)
    trials: list[Rows] = [range(system.size)]
    if system.size > 8 * full:  # A few of many rows mostly show that the columns are independent.
        trials.insert(0, Random(0).sample(trials[0], 4 * full))
    if not system.inputs.is_symbolic and any(_is_evidently_full(system, rows) for rows in trials):
        return None
    found = _by_elimination(system)
    return None if len(found.rows) == full else found


def _with_columns(system: System, rows: list[int]) -> Skeleton:
    """The skeleton for these rows. If function j has degree j, the first columns
    are independent.
    """
    if system.basis.degrees(system.terms) == list(range(system.terms)):
        return Skeleton(rows, list(range(len(rows))))
    return _by_elimination(system)


def _different_rows(system: System, enough: int) -> list[int]:
    """The rows of the highest multiplicity of each different node, until there are `enough`."""
    nodes, counts = system.nodes, system.multiplicities
    if nodes.known_distinct or not nodes.is_rational:
        with suppress(RepeatedNodesError, UndecidableError):
            check_distinct(nodes)
            return list(range(system.size))
    starts, keys = np.cumsum([0, *counts]).tolist(), nodes.images(0, False)
    kept, rows, doubt = dict[object, int](), list[int](), None
    for i in sorted(range(len(nodes)), key=lambda i: -counts[i]):
        if keys[i] in kept:
            continue
        rivals = () if nodes.is_rational else kept.values()
        verdicts = {are_equal(nodes.values[i], nodes.values[k]) for k in rivals}
        if verdicts <= {Verdict.NO}:
            kept[keys[i]] = i
            rows += range(starts[i], starts[i + 1])
            if len(rows) >= enough:
                return rows
        elif Verdict.YES not in verdicts:
            doubt = i
    if doubt is not None:
        raise UndecidableError(
            f"cannot tell whether nodes[{doubt}], {brief(nodes.values[doubt])}, repeats another "
            "node, and the rank depends on it. Simplify it first"
        )
    return rows


def _is_evidently_full(system: System, lines: Rows) -> bool:
    """Whether balls prove that these rows, V, have full rank. That spares the exact field.

    They have, if V·B or Vᵀ·B is invertible for any B at all. B is taken to be about the adjoint.
    """
    with working_precision(_TRIAL_BITS):
        kernels = BallKernels(_TRIAL_BITS, system.inputs.is_real)
        rows = bind(system, kernels, system.inputs.loaded(kernels.load)).rows(lines)
        if not all(z.is_finite() for z in rows.flat):
            return False
        wide = rows.T if system.size > system.terms else rows
        adjoint = np.stack([conjugates(midpoints(row)) for row in wide], axis=1)
        solution = kernels.solve_linear(
            kernels.matmul(wide, adjoint), kernels.filled(1, len(wide), 1)
        )
        return all(z.is_finite() for z in solution.flat)


def _by_elimination(system: System) -> Skeleton:
    def skeleton(kernels: Kernels, given: Given) -> Skeleton:
        reduced = echelon(bind(system, kernels, given).matrix())
        for k, j in enumerate(reduced.columns):  # A division makes the field prove a pivot nonzero.
            kernels.one / reduced.matrix[k, j]
        return Skeleton(reduced.rows, reduced.columns)

    field, given = system.inputs.in_exact_field()
    image = modulo_a_prime(field, given, skeleton) if field.is_faithful else None
    if image is not None and len(image.rows) == min(system.size, system.terms):
        return image  # A minor that is not 0 modulo a prime is not 0.
    try:
        return skeleton(kernels_for(field), given)
    except ZeroDivisionError:
        raise SingularError(f"{system.basis!r} is undefined at one of these nodes") from None
