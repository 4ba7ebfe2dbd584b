"""The truncation error of a quadrature rule."""

from __future__ import annotations

from ..parsing.times import on_a_time_axis
from ..posing.asking import ask
from ..posing.declaration import NumberAndOrder, answer_function
from ..posing.error_term import ErrorTerm
from ..posing.node_sets import PerSet
from ..posing.signatures import Counts, To, UnitLike
from ..proof.problem import Problem
from .quadrature_weights import quadrature_rule


@answer_function()
def quadrature_error(
    nodes: object,
    a: object,
    b: object,
    *,
    to: To = None,
    digits: int | None = None,
    multiplicities: Counts | None = None,
    axis: int | None = None,
    origin: object = None,
    unit: UnitLike | None = None,
) -> NumberAndOrder:
    """The leading error term of `quadrature_weights`: rule − truth = constant·f^(k) + ….

    The order k is decided exactly. For a Gauss rule give its family: the doubles of its nodes are
    another rule, of lower order and with a tiny constant.

    Parameters
    ----------
    a, b : number
        The limits of the integral.

    Returns
    -------
    constant, k
        A number, and the order of the derivative. An empty interval gives 0 and `None`.

    Raises
    ------
    RepeatedNodesError

    Examples
    --------
    >>> quadrature_error([0, "h", "2*h"], 0, "2*h")
    (h**5/90, 4)
    """

    def pose(x: object, lower: object, upper: object) -> Problem:
        return ErrorTerm(quadrature_rule(x, lower, upper, multiplicities), "b")

    nodes, a, b = on_a_time_axis(origin, unit, nodes, a, b, matters="unit")
    return ask(pose, to, digits, axis, nodes, PerSet("a", a), PerSet("b", b))
