"""The truncation error of a stencil."""

from __future__ import annotations

from ..parsing.times import on_a_time_axis
from ..posing.asking import ask
from ..posing.declaration import NumberAndOrder, answer_function
from ..posing.error_term import ErrorTerm
from ..posing.node_sets import PerSet
from ..posing.signatures import Counts, To, UnitLike
from ..proof.problem import Problem
from .derivative_weights import derivative_rule


@answer_function()
def derivative_error(
    nodes: object,
    order: int = 1,
    at: object = 0,
    degree: int | None = None,
    *,
    to: To = None,
    digits: int | None = None,
    multiplicities: Counts | None = None,
    axis: int | None = None,
    origin: object = None,
    unit: UnitLike | None = None,
) -> NumberAndOrder:
    """The leading error term of `derivative_weights`: rule − truth = constant·f^(k) + ….

    The order k is decided exactly. So on floats that are only nearly symmetric, it is the lower
    order of those very floats, with a tiny constant.

    Parameters
    ----------
    order : int
        Of the derivative.
    at : number
        The point.
    degree : int, optional
        Differentiate the least-squares polynomial of this degree (Savitzky–Golay).

    Returns
    -------
    constant, k
        A number, and the order of the derivative. A rule without error gives 0 and `None`.

    Raises
    ------
    RepeatedNodesError
    InputError
        If there are too few nodes for the order, or an argument cannot be read.

    Examples
    --------
    >>> derivative_error(["-h", 0, "h"], order=2)
    (h**2/12, 4)
    """

    def pose(x: object, z: object) -> Problem:
        return ErrorTerm(derivative_rule(x, order, z, degree, multiplicities), "at")

    nodes, at = on_a_time_axis(origin, unit, nodes, at, matters="unit")
    return ask(pose, to, digits, axis, nodes, PerSet("at", at))
