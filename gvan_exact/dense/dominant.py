"""The largest eigenvalue of a Hermitian matrix in O(n²) ball operations, if it stands apart.

Doubles give a bound β on the second eigenvalue. For any unit vector v with Rayleigh quotient ρ > β
and residual r = A·v − ρ·v, Temple's inequality then puts the largest in [ρ, ρ + ‖r‖² / (ρ − β)].
"""

from __future__ import annotations

import numpy as np
from flint import arb

from ..values.numbers import object_array
from ..values.threads import reproducible_floats
from .strips import Strips, inner, length_bound, midpoints

# For |w| ≤ 2 and nearly unit rows and columns of X, an entry of X*·X or X·diag(w)·X*, summed in any
# order and rounding mode, errs by under 3·(n + 4)·2^−52, and a Frobenius norm by n times that.
# With the rounding of those norms and of A, and any underflow, the bound on the second eigenvalue
# errs by less than this times (n + 4)².
_ERROR_OF_DOUBLES = 2.0**-48
_LEAST_GAP = 2.0**-24  # With this gap, a correction in doubles gains over 20 bits of the vector.
_LEAST_GAIN = 40  # Bits of the eigenvalue for each correction: twice those of the vector.
_STEPS_PER_ROW = 4  # Past this many corrections, reducing the whole matrix is cheaper.


def dominant_eigenvalue(matrix: np.ndarray, accuracy: int) -> arb | None:
    """A ball around the largest eigenvalue, to about `accuracy` bits if the entries' balls allow.

    The result is `None` if the gap to the second eigenvalue is too small, or if so many bits are
    wanted that `eigenvalues` is cheaper. Cost: O(n³) on doubles, and O(n²) on balls for every 40
    bits.
    """
    n = len(matrix)
    # Less its mean, a tight cluster spreads out, so that doubles can see its gaps.
    mean, shifted = (matrix.trace().real / n).mid(), matrix.copy()
    shifted[np.diag_indices(n)] -= mean
    spread = length_bound(object_array(map(length_bound, shifted)))
    if not spread.is_finite():
        return arb.nan()
    tolerance = arb((1, -accuracy))
    if spread <= tolerance * abs(mean):
        return mean + arb(0, spread)
    steps = accuracy // _LEAST_GAIN + 2
    if n < 3 or steps > _STEPS_PER_ROW * n:
        return None
    scale = 1 / spread
    scaled = np.stack([row * scale for row in shifted])
    rounded, blur = _as_doubles(scaled)
    with reproducible_floats():  # On a busy machine more threads only wait, deaf to Ctrl-C.
        w, x = np.linalg.eigh(rounded)
        second = second_eigenvalue_bound(rounded, w, x) + blur
    if not second + _LEAST_GAP < w[-1]:
        return None
    strips, v = Strips(scaled), object_array(map(type(matrix[0, 0]), x[:, -1].tolist()))
    for _ in range(steps):
        value, residual = temple_enclosure(strips, v, second)
        found, size = mean + value * spread, length_bound(midpoints(residual))
        if found.rel_accuracy_bits() >= accuracy or not size > blur:
            break
        # Newton's step, with the other eigenvectors in doubles standing for the inverse.
        along = x[:, :-1].conj().T @ _as_doubles((residual / size)[None])[0][0]
        step = x[:, :-1] @ (along / (w[:-1] - w[-1]))
        v = midpoints(v - object_array(map(type(v[0]), step.tolist())) * size)
    return found


def second_eigenvalue_bound(matrix: np.ndarray, w: np.ndarray, x: np.ndarray) -> arb:
    """An upper bound on the second largest eigenvalue of a Hermitian matrix with ‖·‖_F ≤ 1.

    w and x are approximate eigenvalues and eigenvectors, and are not trusted. The second eigenvalue
    of X·diag(w)·X* is within a factor 1 ± ‖X*·X − I‖ of the second of w (Ostrowski). That of the
    matrix differs from it by at most the norm of the difference of the two matrices (Weyl).
    """
    n, second = len(w), float(np.sort(w)[-2])
    skew = float(np.linalg.norm(x.conj().T @ x - np.eye(n)))
    defect = float(np.linalg.norm(matrix - (x * w) @ x.conj().T))
    if not (skew < 2**-10 and defect < 2**-10):  # As the bound on the rounding errors assumes.
        return arb.pos_inf()
    return (
        arb(second) + arb(abs(second)) * skew + defect + _ERROR_OF_DOUBLES * (n + 4) ** 2
    ).upper()


def temple_enclosure(matrix: Strips, v: np.ndarray, second: arb) -> tuple[arb, np.ndarray]:
    """Temple's interval for the largest eigenvalue, from an exact vector v; and v's residual."""
    image, square = matrix.times(v), inner(v, v).real
    quotient = inner(v, image).real / square
    residual = image - v * quotient
    if not quotient > second:
        return arb.nan(), residual
    excess = length_bound(residual) ** 2 / square / (quotient - second)
    return quotient.union(quotient + excess), residual


def _as_doubles(rows: np.ndarray) -> tuple[np.ndarray, arb]:
    """The midpoints, rounded; and a bound on the Frobenius norm of the radii."""
    convert = float if isinstance(rows[0, 0], arb) else complex
    widest = max(max(z.rad() for z in row) for row in rows)
    return np.array([list(map(convert, row)) for row in rows]), widest * rows.shape[1]
