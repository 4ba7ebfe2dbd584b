"""Polynomial least squares."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial
from typing import Literal

import numpy as np

from ..parsing.functions import is_function
from ..parsing.objects import listed
from ..parsing.times import on_a_time_axis
from ..posing.asking import ask
from ..posing.curves import Curve, curve_at, most_cancelling_set, warn_if_rounding_moves_the_curve
from ..posing.declaration import Array, answer_function
from ..posing.node_sets import PerNode, PerSet, Tables, lie_between
from ..posing.normal_equations import Fit
from ..posing.observations import Observations, read_observations
from ..posing.point_rules import read_order
from ..posing.signatures import BasisLike, Order, To, UnitLike
from ..proof.problem import Problem, Shortcuts
from ..support.errors import InputError
from ..systems.layouts import Layout, check_layout
from ..systems.rescaled import rescaled
from ..systems.system import what_matters
from ..values.doubles import holds_doubles


@answer_function()
def fit(
    nodes: object,
    values: object,
    degree: int | Iterable[int] | None = None,
    *,
    at: object = None,
    order: Order = 0,
    weights: object = None,
    sigma: object = None,
    missing: Literal["raise", "drop"] = "raise",
    to: To = None,
    digits: int | None = None,
    layout: Layout = "increasing",
    basis: BasisLike = "monomial",
    axis: int | None = None,
    origin: object = None,
    unit: UnitLike | None = None,
) -> Array:
    """The p that minimises Σ weights_i·|p(x_i) − values_i|².

    Nodes may repeat, and may be dates or durations. Symbols are taken to be real.

    Parameters
    ----------
    values : array_like or function
        A vector, or a matrix of columns, each of which is fitted apart; or a function of the node,
        as in `solve`.
    at : number or array_like, optional
        Give the fitted curve at these points, in place of its coefficients.
    order : int, tuple or dict
        With `at`: the derivative of this order; 0 by default, which gives the values.
    layout : {"increasing", "decreasing"}
        The order of the coefficients.

    Returns
    -------
    Array
        Its coefficients from degree 0, or in the order of the list of powers; a column for each
        column of values. With `at`, the curve, in the shape that `interpolate` gives.

    Raises
    ------
    InputError
        If there are fewer distinct nodes than coefficients, or an argument cannot be read.
    SingularError
        If the chosen powers are dependent on these nodes.

    Warns
    -----
    RoundingWarning
        If the coefficients are floats, and their rounding can move the curve by more than a
        millionth of the largest value.

    Examples
    --------
    >>> list(fit([0, 1, 1, 2], [0, 1, 2, 2], 1))
    [1/4, 1]
    >>> list(fit([1, 2, 3, 4], [1, 2, None, 5], 1, missing="drop"))
    [-1/2, 19/14]
    >>> list(fit([0, 1, 2, 3], [1, 2, 2, 4], 2, at=[4, "1/2"]))
    [23/4, 103/80]
    """
    check_fit_layout(layout)
    degree, order = listed(degree), read_order(order, basis)
    if order and at is None:
        raise InputError("order= goes with at=, the points at which the derivative is wanted")

    def pose(x: object, y: object, w: object, s: object, z: object) -> Problem:
        points = read_observations(x, y, w, degree, basis, missing, s)
        if z is not None:
            return curve_at(Curve, points, "at", z, order)
        return rescaled(Coefficients(points, layout), points.system.unscaled()[1], divide=True)

    matters = "origin and unit"
    # A list of powers may span something else, and a function is one of the time.
    if at is not None and not np.iterable(degree) and not is_function(values):
        matters = what_matters(basis, order != 0)
    nodes, at = on_a_time_axis(origin, unit, nodes, at, matters=matters)
    data = PerNode("values", values), PerNode("weights", weights), PerNode("sigma", sigma)
    return ask(
        pose,
        to,
        digits,
        axis,
        nodes,
        *data,
        PerSet("at", at),
        sets_are_alike=partial(_weighted_alike, missing),
        basis=basis,
    )


def _weighted_alike(missing: str, tables: Tables) -> Tables | None:
    """The points of many node sets, with the weight 0 for each that is to be dropped."""
    if not lie_between(0, np.inf, tables["weights"], tables["sigma"]):
        return None
    given = {name: t for name in ("nodes", "values", "weights") if (t := tables[name]) is not None}
    are_doubles = all(table.ndim == 2 and holds_doubles(table) for table in given.values())
    if missing != "drop" or tables["sigma"] is not None or not are_doubles:
        return tables
    gaps = {name: np.isnan(table) for name, table in given.items()}
    filled = {name: np.where(gaps[name], 0, t) for name, t in given.items() if gaps[name].any()}
    if not filled or len({table.shape for table in given.values()}) > 1:
        return tables
    is_dropped = np.any(list(gaps.values()), axis=0)
    return tables | filled | {"weights": np.where(is_dropped, 0, given.get("weights", 1))}


def check_fit_layout(layout: str) -> None:
    if check_layout(layout) == "paper":
        raise InputError('a fit has the layout "increasing" or "decreasing"')


class Coefficients(Fit):
    def __init__(self, points: Observations, layout: str) -> None:
        super().__init__(points.unscaled(), layout)
        self.as_given = points

    def shortcuts(self) -> Shortcuts:
        return super().shortcuts()

    def sets_to_finish(self, results: np.ndarray) -> list[int]:
        return [most_cancelling_set(self.as_given, results, self.layout)]

    def finish(self, result: object) -> object:
        warn_if_rounding_moves_the_curve(self.as_given, result, self.layout)
        return result
