"""The picture of `gvan fit --plot`. A fit may cancel many digits, so doubles do not evaluate it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from flint import arb, arb_mat

from ...jobs.fit import fit
from ...jobs.matrix import matrix
from ...parsing.times import holds_times, on_a_time_axis
from ...posing.observations import Observations, read_observations
from ...support.errors import InputError, import_extra
from ...support.progress import track
from ...values.numbers import Numbers
from ...values.precision import working_precision
from ...values.rounding import to_floats

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_CURVE_POINTS = 400
_BLOCK = 2000  # Rows of V at a time.
_DIGITS = (30, 120, 480, 1920)  # Tried in turn, until the drawing is sharp:
_SHARP = 1e-20  # every radius is below this share of the largest value.
_MOST_VECTOR_POINTS = 5000  # More would swell a PDF or an SVG.


class Drawing(NamedTuple):
    """`values`, `curves` and `residuals` have a column for each fit. An unused point is NaN."""

    nodes: np.ndarray
    values: np.ndarray
    residuals: np.ndarray
    grid: np.ndarray
    curves: np.ndarray


def fit_figure(
    x: object, y: object, degree: object, weights: object, keywords: Mapping[str, Any]
) -> Figure:
    origin, unit, label = keywords["origin"], keywords["unit"], "x"
    if holds_times(x):
        label = f"{unit or 'days'} from {origin or 'the earliest date'}"
        (x,) = on_a_time_axis(origin, unit, x)
    basis = keywords.get("basis", "monomial")
    return _figure(
        drawing(read_observations(x, y, weights, degree, basis, keywords["missing"])), label
    )


def drawing(points: Observations) -> Drawing:
    system = points.system
    inputs = (*system.inputs, points.values, *filter(None, [points.weights]))
    if any(numbers.is_symbolic or not numbers.is_real for numbers in inputs):
        raise InputError("--plot needs real numbers, and no symbols")
    nodes, values = _doubles(system.nodes), _doubles(points.values).reshape(system.size, -1)
    if not (np.isfinite(nodes).all() and np.isfinite(values).all()):
        raise InputError("--plot needs numbers within the range of doubles")
    grid = np.linspace(nodes.min(), nodes.max(), _CURVE_POINTS)
    grid = grid[grid != 0] if grid.any() else nodes  # A negative power has its pole there.
    given = np.array(points.values.values, object).reshape(values.shape)
    weights = None if points.weights is None else np.array(points.weights.values, object)
    weights = weights if weights is None else weights.reshape(system.size, -1)
    for digits in _DIGITS:
        coefficients = fit(
            system.nodes.values,
            given,
            system.terms - 1,
            weights=weights,
            basis=system.basis,
            digits=digits,
        )
        with working_precision(4 * digits):
            balls = _as_balls(coefficients, digits)
            curves = _evaluate(points, grid, balls, digits)
            if digits < _DIGITS[-1] and not _is_sharp(curves, values):
                continue
            data = np.array([z.real for z in points.values.balls()], object).reshape(values.shape)
            residuals = data - _evaluate(points, system.nodes, balls, digits)
        if _is_sharp(residuals, values):
            break
    unused = np.where(weights == 0, np.nan, 0) if weights is not None else 0
    return Drawing(nodes, values + unused, _middles(residuals) + unused, grid, _middles(curves))


def _is_sharp(balls: np.ndarray, values: np.ndarray) -> bool:
    return bool(max(float(ball.rad()) for ball in balls.flat) <= _SHARP * abs(values).max())


def _doubles(numbers: Numbers) -> np.ndarray:
    return to_floats(numbers, "float64").real


def _as_balls(result: Any, digits: int) -> arb_mat:
    return arb_mat(result.tolist()) * arb(1, arb(10) ** -digits)


def _evaluate(
    points: Observations, at: Numbers | np.ndarray, coefficients: arb_mat, digits: int
) -> np.ndarray:
    system, rows, starts = points.system, [], range(0, len(at), _BLOCK)
    for start in track(starts, len(starts), "drawing"):
        places = range(start, min(start + _BLOCK, len(at)))
        block = at.pick(places) if isinstance(at, Numbers) else at[places]
        v = matrix(block, terms=system.terms, basis=system.basis, digits=digits)
        rows += (_as_balls(v, digits) * coefficients).tolist()
    return np.array(rows, object)


def _middles(balls: np.ndarray) -> np.ndarray:
    middles = [0.0 if ball.contains(0) else float(ball) for ball in balls.flat]
    return np.reshape(middles, balls.shape)


def _figure(shown: Drawing, label: str) -> Figure:
    figure: Figure = import_extra("matplotlib.figure", "plot").Figure((7, 5), layout="constrained")
    above, below = figure.subplots(2, sharex=True, height_ratios=(2, 1))
    is_dense, count = len(shown.nodes) > _MOST_VECTOR_POINTS, shown.values.shape[1]
    for k in range(count):
        suffix = f" {k + 1}" * (count > 1)
        dots: dict[str, object] = {"color": f"C{k}", "linestyle": "none", "marker": "osD^v"[k % 5]}
        dots |= {"markersize": 1 if is_dense else 4, "rasterized": is_dense, "fillstyle": "none"}
        above.plot(shown.nodes, shown.values[:, k], label=f"data{suffix}", **dots)
        curve_colour = f"C{k}" if count > 1 else "black"
        above.plot(shown.grid, shown.curves[:, k], label=f"fit{suffix}", color=curve_colour)
        below.plot(shown.nodes, shown.residuals[:, k], **dots)
    below.axhline(0, color="grey", linewidth=0.8)
    above.set_ylabel("y")
    below.set(xlabel=label, ylabel="residual: data − fit")
    figure.legend(loc="outside upper center", ncols=min(2 * count, 6), frameon=False)
    return figure
