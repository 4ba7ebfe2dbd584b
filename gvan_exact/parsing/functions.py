"""A function in the place of values: a sympy function or `Lambda`, or a callable on balls."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from operator import methodcaller
from typing import TYPE_CHECKING, Any

from flint import acb, arb

from ..support.errors import InputError, brief
from ..values.numbers import Numbers
from ..values.precision import ARITHMETIC_LOCK
from ..values.samples import Function, Samples
from ..values.scalars import to_sympy, unknowns_of
from . import foreign
from .objects import Shape, read_scalar

if TYPE_CHECKING:
    import sympy

    from ..values.formula import Formula

Rows = Sequence[tuple[int, int]]  # For each value: its node, and its order of derivative.


def is_function(data: object) -> bool:
    """Whether it is a function, or a list of them, one for each column."""
    if type(data) in (list, tuple):
        return bool(data) and all(map(_is_one_function, data))  # type: ignore[call-overload]
    return _is_one_function(data)


def _is_one_function(data: Any) -> bool:
    if not callable(data) or foreign.is_polynomial(data):
        return False
    return isinstance(data, type) or not hasattr(data, "is_Atom") or hasattr(data, "signature")


def is_formula(data: Any) -> bool:
    """Whether it is sympy's, and so takes symbols."""
    if type(data) in (list, tuple):
        return is_function(data) and all(map(is_formula, data))
    function = data.func if isinstance(data, partial) else data
    is_sympys = (getattr(function, "__module__", None) or "").partition(".")[0] == "sympy"
    return _is_one_function(data) and (is_sympys or hasattr(function, "is_Atom"))


def read_samples(
    name: str, data: Any, coordinates: Sequence[Numbers], rows: Rows | None = None
) -> tuple[Numbers, Shape]:
    """The values of what `is_function` accepts, row by row, and their shape.

    `coordinates` has the nodes, as one `Numbers` for each variable. By default each has one row.
    """
    is_list = type(data) in (list, tuple)
    columns = [_read_function(name, f, coordinates) for f in (data if is_list else [data])]
    rows = rows or [(node, 0) for node in range(len(coordinates[0]))]
    by_order = {
        order: [f.derivative(order) if order else f for f in columns]
        for order in {order for _, order in rows}
    }
    entries = [(f, node) for node, order in rows for f in by_order[order]]
    numbers: Numbers = Samples(name, entries, coordinates)
    if is_formula(data) and _are_better_exact(columns, coordinates):
        is_complex = any(x.complex_type for x in coordinates)
        numbers = Numbers(numbers.values, numbers.origin, is_complex)
    else:
        numbers.is_real  # noqa: B018  # A node at which there is no value is named now.
    return numbers, (len(rows), len(columns))[: 1 + is_list]


def _are_better_exact(formulas: Sequence[Any], coordinates: Sequence[Numbers]) -> bool:
    """Symbols and uncertain nodes have no narrow balls. On rationals every zero can be decided."""
    if any(z.is_symbolic for z in (*formulas, *coordinates)) or any(map(unknowns_of, coordinates)):
        return True
    return all(z.is_rational for z in (*formulas, *coordinates))


def _read_function(name: str, given: Any, coordinates: Sequence[Numbers]) -> Function:
    if is_formula(given):
        return _read_formula(name, given, len(coordinates))
    from ..values.black_box import BlackBox

    if any(x.is_symbolic or x.finite_field or unknowns_of(x) for x in coordinates):
        raise InputError(
            f"{name} is a Python callable, which needs nodes that are definite numbers: write "
            "it as a sympy Lambda"
        )
    is_method = any(given is vars(kind).get(getattr(given, "__name__", "")) for kind in (arb, acb))
    # `arb.exp` itself would run at python-flint's global precision.
    box = BlackBox(methodcaller(given.__name__) if is_method else given)
    box.check_encloses(coordinates)
    return box


def _read_formula(name: str, given: Any, count: int) -> Formula:
    import sympy

    from ..values.formula import Formula

    variables = [sympy.Dummy(f"x{k + 1}" if count > 1 else "x") for k in range(count)]
    with ARITHMETIC_LOCK:
        try:
            body = given(*variables)
        except (TypeError, ValueError):
            raise InputError(
                f"{name} must be a function of {count} argument(s), and {brief(given)} is not; fix "
                "the others with a Lambda, as in Lambda(x, besselj(0, x))"
            ) from None
        label = brief(
            getattr(given, "expr", body.xreplace({x: sympy.Symbol(x.name) for x in variables}))
        )
    number = read_scalar(name, body)  # A `Float` becomes its binary value.
    return Formula(variables, to_sympy(number.values[0]), number.origin, label)


def parse_function(text: str, names: Sequence[str] = "x") -> tuple[sympy.Expr, bool]:
    """An expression in these variables as a `Lambda`, and whether it is written with decimals."""
    import sympy

    from .expressions import parse_expression
    from .text import plain_typography

    bare = plain_typography(text).strip()
    literal = parse_expression(bare)
    body, x = to_sympy(literal.value), tuple(map(sympy.Symbol, names))
    for name in {type(call).__name__ for call in body.atoms(sympy.Function)}.intersection(names):
        raise InputError(f"in {brief(bare)!r}, write a product with its sign: {name}*(...)")
    if body.free_symbols and body.free_symbols.isdisjoint(x):
        raise InputError(f"write the function {brief(bare)!r} in the variable {' or '.join(names)}")
    return sympy.Lambda(x, body), literal.is_decimal
