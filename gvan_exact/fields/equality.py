"""Deciding whether exact numbers are equal. No tolerance is ever used."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator
from contextlib import suppress
from typing import TYPE_CHECKING

import numpy as np
from flint import arb, fmpq

from ..arithmetic.backend import Backend
from ..support.errors import BackendError, LimitError, RepeatedNodesError, UndecidableError, brief
from ..support.verdict import Verdict
from ..values.numbers import Numbers, ball_of, is_evidently_nonzero
from ..values.precision import ARITHMETIC_LOCK, refine, working_precision
from ..values.scalars import Scalar, from_sympy, to_sympy, unknowns_in
from .exact import exact_field
from .field import is_zero
from .generic_roots.field import EntangledError
from .generic_roots.recognition import generic_roots

if TYPE_CHECKING:
    import sympy


def are_equal(first: Scalar, second: Scalar) -> Verdict:
    """Whether two numbers are equal; with symbols, whether they are identically so.

    A ball around the difference that excludes zero proves NO. Only exact arithmetic proves YES.
    """
    import sympy

    with ARITHMETIC_LOCK:
        difference = to_sympy(first) - to_sympy(second)
        if difference.is_Rational:
            return Verdict.of(difference == 0)
        if is_evidently_nonzero(difference, 256):
            return Verdict.NO
        if unknowns_in(difference):
            return Verdict.NO if is_evidently_nonzero(difference, 1 << 16) else Verdict.UNKNOWN
        if (verdict := _on_generic_roots(difference)) is not Verdict.UNKNOWN:
            return verdict
        for rewrite in (lambda e: e, _expand_logarithms, lambda e: e.rewrite(sympy.exp)):
            try:
                field, (elements,) = exact_field(Numbers([rewrite(difference)]))
            except (LimitError, UndecidableError):
                continue
            if is_zero(elements[0]) or field.is_faithful:
                return Verdict.of(is_zero(elements[0]))
        return Verdict.NO if is_evidently_nonzero(difference, 1 << 16) else Verdict.UNKNOWN


def _on_generic_roots(difference: sympy.Expr) -> Verdict:
    with suppress(EntangledError, LimitError):
        if found := generic_roots([Numbers([from_sympy(difference)])]):
            field, ((element,),) = found
            return field.is_zero(element)
    return Verdict.UNKNOWN


def sign(number: Scalar) -> int:
    """The sign of a real number, proved."""
    if isinstance(number, fmpq):
        return (number > 0) - (number < 0)
    is_null = are_equal(number, fmpq(0))
    if is_null is Verdict.UNKNOWN:
        raise UndecidableError(
            f"cannot tell the sign of {brief(number)}, which may be zero. Simplify it first"
        )

    def from_a_ball(bits: int) -> int | None:
        ball = ball_of(number).real
        return 1 if ball > 0 else -1 if ball < 0 else None

    return 0 if is_null is Verdict.YES else refine(from_a_ball, 64)


def _expand_logarithms(expression: sympy.Expr) -> sympy.Expr:
    import sympy

    def by_primes(logarithm: sympy.Expr) -> sympy.Expr:
        factors = sympy.factorrat(logarithm.args[0], limit=10**4)
        return sympy.Add(*(n * sympy.log(p) for p, n in factors.items()))

    return expression.replace(lambda e: e.func is sympy.log and e.args[0].is_Rational, by_primes)


def part_is(value: Scalar, part: int, point: fmpq) -> Verdict:
    """Whether the real (0) or imaginary (1) part of `value` is `point`."""
    import sympy

    with ARITHMETIC_LOCK:
        z, mirror = to_sympy(value), to_sympy(Numbers([value]).conjugate().values[0])
        return are_equal((mirror - z) * sympy.I if part else z + mirror, 2 * point)


def part_equals(value: Scalar, part: int, point: fmpq) -> bool:
    """Whether `part_is` proves that the part is `point`."""
    return part_is(value, part, point) is Verdict.YES


def load(backend: Backend, *inputs: Numbers) -> list[np.ndarray]:
    """Each input as an array of the backend's elements, correctly rounded if it rounds."""
    return backend._load(*inputs, part_equals=part_equals)


def check_distinct(
    nodes: Numbers, name: str = "nodes", skipped: int | None = None, hint: str = ""
) -> None:
    """Raise unless the nodes are provably distinct.

    `skipped` is the position of a node that the caller has taken out, so that messages count it.
    """
    if nodes.known_distinct or (nodes.doubles is not None and _all_differ(nodes.doubles)):
        return
    with ARITHMETIC_LOCK:
        for i, j, is_certain in _possible_repeats(nodes):
            first, second = (k + (skipped is not None and k >= skipped) for k in (i, j))
            pair = f"{name}[{first}] and {name}[{second}]"
            if is_certain:
                raise RepeatedNodesError(f"{pair} are both {_show(nodes, i)}{hint}")
            a, b = nodes.values[i], nodes.values[j]
            if unknowns_in(a) or unknowns_in(b):
                raise RepeatedNodesError(
                    f"{pair} overlap, so may be equal: {brief(a)} and {brief(b)}"
                )
            with working_precision(64):  # A function without an enclosure is the better reason.
                ball_of(a), ball_of(b)
            raise UndecidableError(
                f"cannot tell whether {pair} are equal: {brief(a)} and {brief(b)}. "
                "Simplify them first"
            )


def _all_differ(doubles: np.ndarray) -> bool:
    return len(set(doubles.tolist())) == len(doubles)


def _possible_repeats(nodes: Numbers) -> Iterator[tuple[int, int, bool]]:
    """Pairs of nodes that are not provably distinct, and whether they are provably equal."""
    if repeat := first_repeat(nodes.images(0, False)):
        yield *repeat, True
    elif not nodes.is_rational:
        for i, j in _close_pairs(nodes):
            if (equal := are_equal(nodes.values[i], nodes.values[j])) is not Verdict.NO:
                yield i, j, equal is Verdict.YES


def check_distinct_in(
    backend: Backend, nodes: Numbers, elements: np.ndarray, name: str = "nodes"
) -> None:
    """Raise if distinct nodes have become one element, by rounding or by reduction."""
    if repeat := first_repeat(backend._keys(elements)):
        i, j = repeat
        raise RepeatedNodesError(
            f"{name}[{i}] = {_show(nodes, i)} and {name}[{j}] = {_show(nodes, j)} are equal in "
            f"{backend!r}"
        )


def positions_among(points: Numbers, nodes: Numbers) -> dict[int, int]:
    """For each point that evidently is a node, that node's position."""
    if points is nodes or (points.known_distinct and points == nodes):
        return {k: k for k in range(len(nodes))}
    if points.doubles is not None and nodes.doubles is not None:
        place = {value: k for k, value in enumerate(nodes.doubles.tolist())}
        return {k: place[z] for k, z in enumerate(points.doubles.tolist()) if z in place}
    # The next two cases spare a family its sympy expressions.
    if points.known_distinct and nodes.is_rational:
        place = {value: k for k, value in nodes.rational_values().items()}
        return {k: place[z] for k, z in points.rational_values().items() if z in place}
    if nodes.known_distinct and nodes.is_real and points.is_rational:
        position = {value: k for k, value in nodes.rational_values().items()}
    else:
        position = {value: k for k, value in enumerate(nodes.values)}
    return {k: position[value] for k, value in enumerate(points.values) if value in position}


def first_repeat(keys: Iterable[Hashable]) -> tuple[int, int] | None:
    seen: dict[Hashable, int] = {}
    for position, key in enumerate(keys):
        if seen.setdefault(key, position) != position:
            return seen[key], position
    return None


def _show(nodes: Numbers, position: int) -> str:
    value = nodes.values[position]
    if isinstance(value, fmpq) and value.q > 1 and value.height_bits() < 1000:
        double = int(value.p) / int(value.q)
        if nodes.origin and fmpq(*double.as_integer_ratio()) == value:
            return repr(double)
    return brief(value)


def _close_pairs(nodes: Numbers) -> Iterator[tuple[int, int]]:
    """The pairs whose enclosures overlap, found by a sweep along a skew line."""
    spans: list[tuple[arb, arb, int]] = []
    with working_precision(128):
        for position, value in enumerate(nodes.values):
            try:
                ball = ball_of(value)
                shadow = ball.real + ball.imag * fmpq(1000, 1618)
                spans.append((shadow.lower(), shadow.upper(), position))
            except BackendError:  # A function that Arb lacks: the node may be anywhere.
                spans.append((arb.neg_inf(), arb.pos_inf(), position))
    spans.sort(key=lambda span: span[0])
    for start, (_, upper, i) in enumerate(spans, 1):
        for k in range(start, len(spans)):
            lower, _, j = spans[k]
            if lower > upper:
                break
            yield min(i, j), max(i, j)
