"""What a named algorithm gives in a named arithmetic: no guard digits, reordering or fallback.

A float backend that overflows gives a `RangeWarning`. For the true answer, call the function of
the same name in `gv`.
"""

from __future__ import annotations

from typing import Any, Literal

from .parsing.objects import read_array, read_columns, read_vector
from .posing.rule import read_points
from .published import running
from .published.declaration import BackendLike, published_method
from .published.loading import arithmetic
from .published.ordering import Order
from .published.recipe import Recipe
from .published.registry import (
    INVERSES,
    EspName,
    FitName,
    InterpolationName,
    InverseName,
    WeightsName,
)
from .support.errors import InputError, brief, check_choice
from .systems.layouts import Layout, check_layout
from .systems.least_squares import check_enough_nodes
from .values.scalars import read_count, read_flag

__all__ = ["derivative_weights", "esp", "esp_table", "fit", "interpolate", "inverse", "solve"]


@published_method
def esp(
    nodes: object,
    method: EspName = "balanced",
    backend: BackendLike = "float64",
    order: Order = "given",
    *,
    leave_one_out: bool = False,
) -> Any:
    """The elementary symmetric polynomials of the nodes, which may repeat.

    Parameters
    ----------
    leave_one_out : bool
        Omit each node in turn.

    Returns
    -------
    Array
        σ_0 … σ_N; or a row σ_0 … σ_{N−1} for each omitted node.

    Raises
    ------
    BackendError

    Examples
    --------
    >>> esp([1, 2, 3]).tolist()
    [1.0, 6.0, 11.0, 6.0]
    """
    recipe, x = Recipe("esp", method, order=order), read_vector("nodes", nodes)
    sets = len(x) if read_flag("leave_one_out", leave_one_out) else 1
    with arithmetic(backend, recipe, [x], sets * len(x), runs=sets, distinct=False) as loaded:
        return loaded.export(running.esp(recipe, loaded.ring, x, loaded.arrays[0], leave_one_out))


@published_method
def esp_table(
    nodes: object,
    method: EspName = "balanced",
    backend: BackendLike = "float64",
    order: Order = "given",
) -> Any:
    """The elementary symmetric polynomials of the first n nodes, for every n.

    Parameters
    ----------
    order : {"given", "leja", "increasing"}
        The order in which the method takes the nodes of each row.

    Returns
    -------
    Array
        The triangle whose entry [n, j] is σ_j of the first n nodes, for n, j = 0 … N.

    Raises
    ------
    BackendError

    Examples
    --------
    >>> esp_table([2, 3], "traub", "exact").tolist()
    [[1, 0, 0], [1, 2, 0], [1, 5, 6]]
    """
    recipe, x = Recipe("esp", method, order=order), read_vector("nodes", nodes)
    runs = 1 if running.has_own_table(recipe) else len(x)
    with arithmetic(backend, recipe, [x], len(x) ** 2, runs=runs, distinct=False) as loaded:
        return loaded.export(running.esp_table(recipe, loaded.ring, x, loaded.arrays[0]))


@published_method
def inverse(
    nodes: object,
    method: InverseName = "closed-form",
    esp: EspName = "balanced",
    backend: BackendLike = "float64",
    order: Order = "given",
    layout: Layout = "increasing",
) -> Any:
    """The inverse of the Vandermonde matrix.

    Parameters
    ----------
    method : str
        `closed-form`, `eisinberg`, `man`, `parker-traub`, `bjorck-pereyra`, `lu`, `recursive` or
        `dft-cauchy`.

    Returns
    -------
    Array
        V⁻¹, N × N.

    Raises
    ------
    RepeatedNodesError
    BackendError

    Examples
    --------
    >>> inverse([0, 1, 2], backend="exact").tolist()
    [[1, 0, 0], [-3/2, 2, -1/2], [1/2, -1, 1/2]]
    """
    recipe, x = Recipe("inverse", method, esp, order), read_vector("nodes", nodes)
    check_layout(layout)
    with arithmetic(backend, recipe, [x], len(x) ** 2) as loaded:
        return loaded.export(running.inverse(recipe, loaded.ring, x, loaded.arrays[0], layout))


@published_method
def solve(
    nodes: object,
    rhs: object,
    method: InverseName = "bjorck-pereyra",
    backend: BackendLike = "float64",
    order: Order = "given",
    layout: Layout = "increasing",
    esp: EspName = "balanced",
) -> Any:
    """The solution of the Vandermonde system.

    Parameters
    ----------
    rhs : array_like
        A vector, or a matrix of columns.
    method : str
        `bjorck-pereyra`, `lu` and `dft-cauchy` apply their factors. `closed-form`, `eisinberg`,
        `man`, `parker-traub` and `recursive` multiply by their inverse.

    Returns
    -------
    Array
        V⁻¹·rhs, of the shape of `rhs`.

    Raises
    ------
    RepeatedNodesError
    BackendError

    Examples
    --------
    >>> solve([0, 1, 2], [0, 1, 3]).tolist()
    [0.0, 0.5, 0.5]
    """
    recipe, x = Recipe("solve", method, esp, order), read_vector("nodes", nodes)
    check_layout(layout)
    y, shape = read_columns("rhs", rhs, len(x))
    entries = len(y) if INVERSES[method].solves_in_place else len(x) ** 2
    with arithmetic(backend, recipe, [x, y], entries) as loaded:
        v, f = loaded.arrays
        solution = running.solve(recipe, loaded.ring, x, v, f.reshape(len(x), -1), layout)
        return loaded.export(solution.reshape(shape))


@published_method
def interpolate(
    nodes: object,
    values: object,
    at: object,
    method: InterpolationName = "barycentric",
    backend: BackendLike = "float64",
    order: Order = "given",
) -> Any:
    """The polynomial through `values` at `nodes`, evaluated at `at`.

    Parameters
    ----------
    values : array_like
        A vector, or a matrix of columns.
    at : number or array_like
        The point or points.
    method : {"horner", "newton", "barycentric", "arnoldi"}
        The form that is evaluated: monomial, Newton's, Lagrange's, or orthogonal on the nodes.

    Returns
    -------
    Array
        Of the shape of `at`; for a matrix of values, a row for each point and a column for each
        column. One point gives a scalar.

    Raises
    ------
    RepeatedNodesError
    BackendError

    Examples
    --------
    >>> interpolate([0, 1, 2], [0, 1, 4], ["1/2", 2], backend="exact").tolist()
    [[1/4], [4]]
    """
    recipe, x = Recipe("interpolate", method, order=order), read_vector("nodes", nodes)
    y, _ = read_columns("values", values, len(x))
    z, shape = read_array("at", at)
    columns = len(y) // len(x)
    entries = recipe.operations(len(x), len(z)) // len(x) * columns  # It sweeps them N times.
    with arithmetic(backend, recipe, [x, y, z], entries, points=len(z)) as loaded:
        table = running.interpolate(recipe, loaded, x, z)
        return loaded.export(table if columns > 1 else table.reshape(shape))


@published_method
def fit(
    nodes: object,
    values: object,
    degree: int,
    method: FitName = "qr",
    backend: BackendLike = "float64",
    *,
    layout: Literal["increasing", "decreasing"] = "increasing",
) -> Any:
    """The polynomial that is nearest to `values` in least squares. Nodes may repeat.

    Parameters
    ----------
    values : array_like
        A vector, or a matrix of columns, each of which is fitted apart.
    degree : int
        The degree of the polynomial.
    method : {"normal-equations", "qr"}
        The first squares the condition number. The second is modified Gram–Schmidt.
    layout : {"increasing", "decreasing"}
        The order of the coefficients.

    Returns
    -------
    Array
        The coefficients; a column for each column of values.

    Raises
    ------
    BackendError
    InputError
        If an argument cannot be read, or there are fewer distinct nodes than coefficients.

    Examples
    --------
    >>> list(fit([0, 1, 1, 2], [0, 1, 2, 2], 1, backend="exact"))
    [1/4, 1]
    """
    recipe, x = Recipe("fit", method), read_vector("nodes", nodes)
    check_choice("layout", layout, ("increasing", "decreasing"))
    y, shape = read_columns("values", values, len(x))
    terms = read_count("degree", degree) + 1
    check_enough_nodes(x, None, terms)
    with arithmetic(backend, recipe, [x, y], terms * len(x), terms=terms, distinct=False) as loaded:
        coefficients = running.fit(recipe, loaded, terms).reshape(terms, *shape[1:])
        return loaded.export(coefficients[::-1] if layout == "decreasing" else coefficients)


@published_method
def derivative_weights(
    nodes: object,
    order: int = 1,
    at: object = 0,
    method: WeightsName = "fornberg",
    backend: BackendLike = "float64",
) -> Any:
    """The weights w with Σ w_i·f(x_i) = the derivative of f's interpolant at `at`.

    Parameters
    ----------
    order : int
        The order of the derivative; 0 interpolates.
    at : number or array_like
        The point, or a list of points.
    method : {"fornberg"}
        Fornberg's recursion, which takes the nodes as given.

    Returns
    -------
    Array
        A weight for each node; for several points, a row for each.

    Raises
    ------
    RepeatedNodesError
    BackendError
    InputError
        If an argument cannot be read, or there are too few nodes for the order.

    Examples
    --------
    >>> derivative_weights([-1, 0, 1], 2).tolist()
    [1.0, -2.0, 1.0]
    """
    recipe, x = Recipe("derivative_weights", method), read_vector("nodes", nodes)
    order = read_count("order", order)
    if order >= len(x):
        raise InputError(f"a derivative of order {brief(order)} needs more than {len(x)} nodes")
    z, is_list = read_points("at", at)
    entries = len(x) * len(z) * (order + 1)
    with arithmetic(backend, recipe, [x, z], entries, points=len(z), terms=order + 1) as loaded:
        rows = recipe.entry.algorithm(loaded.ring, *loaded.arrays, order)
        return loaded.export(rows if is_list else rows[0])
