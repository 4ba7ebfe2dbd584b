"""The picture of `gvan fit --plot`. A fit may cancel many digits, so doubles do not evaluate it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ...parsing.times import holds_times, on_a_time_axis
from ...posing.curves import Curve
from ...posing.observations import Observations, read_observations
from ...proof.request import answer, read_request
from ...support.errors import InputError, import_extra
from ...values.doubles import Doubles
from ...values.numbers import Numbers
from ...values.precision import working_precision
from ...values.rounding import to_floats

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_CURVE_POINTS = 400
_DIGITS = 25  # Of the curve. Residuals far below the rounding of doubles still show.
_MOST_VECTOR_POINTS = 5000  # More would swell a PDF or an SVG.


class Drawing(NamedTuple):
    """`values`, `curves` and `residuals` have a column for each fit. An unused point is NaN."""

    nodes: np.ndarray
    values: np.ndarray
    residuals: np.ndarray
    grid: np.ndarray
    curves: np.ndarray


def fit_figure(x: object, y: object, degree: object, keywords: Mapping[str, Any]) -> Figure:
    origin, unit, label = keywords["origin"], keywords["unit"], "x"
    if holds_times(x):
        label = f"{unit or 'days'} from {origin or 'the earliest date'}"
        (x,) = on_a_time_axis(origin, unit, x, matters="")  # The fit itself says so.
    basis, weights, sigma = map(keywords.get, ("basis", "weights", "sigma"))
    return _figure(
        drawing(read_observations(x, y, weights, degree, basis, keywords["missing"], sigma)), label
    )


def drawing(points: Observations) -> Drawing:
    system = points.system
    inputs = (*system.inputs, points.values, *filter(None, [points.weights, points.sigma]))
    if any(numbers.is_symbolic or not numbers.is_real for numbers in inputs):
        raise InputError("--plot needs real numbers, and no symbols")
    if len(system.coordinates) > 2:
        raise InputError("--plot shows a fit in one variable or in two")
    nodes, values = _doubles(system.nodes), _doubles(points.values).reshape(system.size, -1)
    if not (np.isfinite(nodes).all() and np.isfinite(values).all()):
        raise InputError("--plot needs numbers within the range of doubles")
    grid = np.linspace(nodes.min(), nodes.max(), _CURVE_POINTS)
    grid = grid[grid != 0] if grid.any() else nodes  # A negative power has its pole there.
    with working_precision(4 * _DIGITS):
        data = np.array([z.real for z in points.values.balls()], object).reshape(values.shape)
        residuals = _middles(data - _curves(points, system.nodes))
    unused = np.zeros((system.size, 1))
    if points.weights is not None:
        unused = np.where([w == 0 for w in points.weights.values], np.nan, 0).reshape(
            system.size, -1
        )
    if system.basis.variables == 2:  # A surface is shown by its residuals alone.
        return Drawing(nodes.reshape(-1, 2), values, residuals + unused, grid[:0], grid[:0])
    curves = _middles(_curves(points, Doubles(grid)))
    return Drawing(nodes, values + unused, residuals + unused, grid, curves)


def _doubles(numbers: Numbers) -> np.ndarray:
    return to_floats(numbers, "float64").real


def _curves(points: Observations, at: Numbers) -> np.ndarray:
    balls = answer(
        Curve(points, at, (len(at) // len(points.system.coordinates),), 0),
        read_request("arb", _DIGITS),
    )
    return np.array(balls.tolist(), object)


def _middles(balls: np.ndarray) -> np.ndarray:
    middles = [0.0 if ball.contains(0) else float(ball) for ball in balls.flat]
    return np.reshape(middles, balls.shape)


def _figure(shown: Drawing, label: str) -> Figure:
    figure: Figure = import_extra("matplotlib.figure", "plot").Figure((7, 5), layout="constrained")
    is_dense, count = len(shown.nodes) > _MOST_VECTOR_POINTS, shown.values.shape[1]
    if shown.nodes.ndim > 1:
        for axes, residuals in zip(figure.subplots(count, squeeze=False).flat, shown.residuals.T):
            reach = np.nanmax(np.abs(residuals)) or 1
            style = {"cmap": "coolwarm", "vmin": -reach, "vmax": reach, "rasterized": is_dense}
            marks = axes.scatter(*shown.nodes.T, 2 if is_dense else 30, residuals, **style)
            figure.colorbar(marks, label="residual: data − fit")
            axes.set(xlabel="x", ylabel="y")
        return figure
    above, below = figure.subplots(2, sharex=True, height_ratios=(2, 1))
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
