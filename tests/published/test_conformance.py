"""One conformance suite over every entry of the registry, on every backend."""

import inspect
import itertools
import math
from fractions import Fraction
from typing import get_args, get_type_hints

import numpy as np
import oracles
import pytest
from flint import acb, fmpq
from oracles import entries
from sympy import QQ_I

import gvan_exact as gv
from gvan_exact import methods
from gvan_exact.published.entries import Need
from gvan_exact.published.recipe import recipes
from gvan_exact.published.registry import METHODS

ORDERS = ["given", "leja", "increasing"]


class Fractions(gv.Backend):
    def from_rational(self, value):
        return value


def close(tolerance):
    def matches(found, true):
        (a, b), (c, d) = oracles.pair(found), oracles.pair(true)
        return abs(a - c) + abs(b - d) <= tolerance * (1 + abs(c) + abs(d))

    return matches


def encloses(found, true):
    real, imag = (fmpq(p.numerator, p.denominator) for p in oracles.pair(true))
    ball = acb(found)
    return ball.real.contains(real) and ball.imag.contains(imag) and ball.rad() < 1e-40


def modulo(p):
    def matches(found, true):
        real = oracles.pair(true)[0]
        return (found * real.denominator - real.numerator) % p == 0

    return matches


REAL, COMPLEX = [Fraction(3, 2), -1, 2, Fraction(-1, 4), 0], [1j, -1, 0.5 + 0.25j, 2]
BACKENDS = {
    "float64": ("float64", close(1e-13), True),
    "float32": ("float32", close(1e-4), True),
    "mp": (gv.MP(digits=50), close(1e-46), True),
    "ball": (gv.Ball(bits=200), encloses, True),
    "exact": ("exact", close(0), True),
    "word prime": (gv.GF(1000081), modulo(1000081), False),
    "long prime": (gv.GF(2**89 - 1), modulo(2**89 - 1), False),
    "own": (Fractions(), close(0), False),
}


@pytest.fixture(params=BACKENDS.values(), ids=BACKENDS)
def arithmetic(request):
    """A backend, node sets that it can hold, and its test of a result against the truth."""
    backend, matches, has_complex = request.param

    def check(result, truth):
        with gv.Ball(400).context():
            assert all(matches(*pair) for pair in zip(entries(result), entries(truth), strict=True))

    return backend, [REAL[:1], REAL[:2], REAL, *[COMPLEX] * has_complex], check


def sums(nodes):
    return oracles.subset_sums(list(oracles.column(nodes)))


def runnable(task, backend, n):
    """The task's recipes. Those that need roots of unity which the backend lacks must say so."""
    lacks_roots = isinstance(backend, Fractions) or (getattr(backend, "order", 1) - 1) % n
    for recipe in recipes(task):
        if lacks_roots and Need.ROOTS_OF_UNITY in recipe.entry.needs:
            with pytest.raises(gv.BackendError, match="roots of unity"):
                methods.inverse(range(n), recipe.method, backend=backend)
        else:
            yield recipe


def exact(rows):
    return np.array([oracles.column(row) for row in rows])


def derivatives_of_powers(points, terms, order=0):
    """[k, j] is that derivative of t^j at the k-th point."""
    one = oracles.column([1])[0]
    return np.array(
        [
            [math.prod([z] * (j - order), start=one) * math.perm(j, order) for j in range(terms)]
            for z in oracles.column(points)
        ]
    )


def two_columns(n):
    return [[k + 1, k * k % 3] for k in range(n)]


@pytest.mark.parametrize("order", ORDERS)
def test_esp(arithmetic, order):
    backend, node_sets, check = arithmetic
    for x in node_sets:
        omitted = [sums(x[:i] + x[i + 1 :]) for i in range(len(x))]
        triangle = [sums(x[:n]) + [0] * (len(x) - n) for n in range(len(x) + 1)]
        for method in METHODS["esp"]:
            check(methods.esp(x, method, backend, order), triangle[-1])
            check(methods.esp(x, method, backend, order, leave_one_out=True), omitted)
            check(methods.esp_table(x, method, backend, order), triangle)


@pytest.mark.parametrize(
    ("order", "layout"),
    [("given", "increasing"), ("leja", "decreasing"), ("increasing", "paper")],
)
def test_inverse_and_solve(arithmetic, order, layout):
    backend, node_sets, check = arithmetic
    for x in node_sets:
        truth, rhs = oracles.inverse(x, layout), two_columns(len(x))
        solution = truth @ exact(rhs)
        for recipe in runnable("inverse", backend, len(x)):
            options = recipe.reordered(order).arguments | {"backend": backend, "layout": layout}
            check(methods.inverse(x, **options), truth)
            check(methods.solve(x, rhs, **options), solution)


@pytest.mark.parametrize("order", ["given", "leja"])
def test_interpolate(arithmetic, order):
    backend, node_sets, check = arithmetic
    for x in node_sets:
        at, y = [Fraction(1, 3), x[-1], 1], two_columns(len(x))
        truth = derivatives_of_powers(at, len(x)) @ oracles.inverse(x) @ exact(y)
        for method in METHODS["interpolate"]:
            check(methods.interpolate(x, y, at, method, backend, order), truth)
            first = [row[0] for row in y]
            check([methods.interpolate(x, first, at[0], method, backend, order)], truth[:1, 0])


def test_fit(arithmetic):
    """Noise that is orthogonal to the polynomials must not move the coefficients."""
    backend, node_sets, check = arithmetic
    for x in node_sets[1:]:
        # The last row of V⁻¹ takes every lower degree to 0, so its conjugate is such noise.
        noise = [oracles.gaussian((a, -b)) for a, b in oracles.exact_pairs(oracles.inverse(x)[-1])]
        coefficients = exact(two_columns(len(x) - 1))
        y = derivatives_of_powers(x, len(x) - 1) @ coefficients + np.array(noise)[:, None]
        y = [[QQ_I.to_sympy(entry) for entry in row] for row in y]
        for method in METHODS["fit"]:
            check(methods.fit(x, y, len(x) - 2, method, backend), coefficients)
            first = [row[0] for row in y] * 2
            found = methods.fit(x * 2, first, len(x) - 2, method, backend, layout="decreasing")
            check(found, coefficients[::-1, 0])


def test_derivative_weights(arithmetic):
    backend, node_sets, check = arithmetic
    for x, method in itertools.product(node_sets, METHODS["derivative_weights"]):
        at, inverse = [Fraction(1, 3), x[0]], oracles.inverse(x)
        for order in range(len(x)):
            truth = derivatives_of_powers(at, len(x), order) @ inverse
            check(methods.derivative_weights(x, order, at, method, backend), truth)
            check(methods.derivative_weights(x, order, at[0], method, backend), truth[0])


@pytest.mark.parametrize("task", METHODS)
def test_the_signature_lists_the_registry(task):
    function = getattr(methods, task)
    assert list(get_args(get_type_hints(function)["method"])) == list(METHODS[task])
    assert all(name in inspect.getdoc(function) for name in METHODS[task])


@pytest.mark.parametrize("task", METHODS)
def test_each_recipe_has_a_name_of_its_own(task):
    names = [recipe.name for recipe in recipes(task)]
    assert len(set(names)) == len(names)
    assert [r.reordered("leja").name for r in recipes(task)] == [f"{n}+leja" for n in names]


class Counting(gv.Backend):
    """Its own only element. It counts products and quotients."""

    count = 0

    def from_rational(self, value):
        return self

    def __mul__(self, other):
        self.count += 1
        return self

    def __add__(self, other=None):
        return self

    __truediv__, __sub__, __neg__ = __mul__, __add__, __add__


@pytest.mark.parametrize("task", METHODS)
def test_the_stated_cost_is_the_counted_one(task):
    def count(recipe, n):
        backend, x = Counting(), range(n)
        data = {"solve": [x], "interpolate": [x, -1], "fit": [x, 2]}.get(task, [])
        getattr(methods, task)(x, *data, backend=backend, **recipe.arguments)
        return backend.count

    for recipe in recipes(task):
        if Need.ROOTS_OF_UNITY not in recipe.entry.needs:
            counts = [count(recipe, n) for n in range(4, 10)]  # A polynomial in n.
            assert np.diff(counts, recipe.cost_exponent).all(), recipe.name
            assert not np.diff(counts, recipe.cost_exponent + 1).any(), recipe.name
