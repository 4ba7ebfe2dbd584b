"""Each method shows the accuracy that it was published for, where its rivals do not."""

import decimal
from fractions import Fraction

import numpy as np
import oracles
import pytest
import sympy
from oracles import entries

import gvan_exact as gv
from gvan_exact import methods
from gvan_exact.published.registry import METHODS


def error(found, true):
    return np.linalg.norm(found - true) / np.linalg.norm(true)


def worst_entry(found, true):
    return np.abs(found / true - 1).max()


@pytest.mark.parametrize("dtype", ["float64", "float32"])
@pytest.mark.parametrize("is_complex", [False, True])
def test_compensated_is_as_accurate_as_twice_the_precision(dtype, is_complex):
    x = np.exp(2j * np.pi * np.arange(14) / 14.01) if is_complex else np.linspace(-1, 1.001, 14)
    x = x.astype(np.result_type(dtype, np.complex64) if is_complex else dtype)
    true, eps = gv.esp(x, to="float64"), np.finfo(dtype).eps
    assert worst_entry(methods.esp(x, "compensated", dtype), true) <= eps
    assert worst_entry(methods.esp(x, "traub", dtype), true) > 50 * eps


@pytest.mark.parametrize(("bits", "dtype"), [(53, "float64"), (24, "float32")])
def test_compensated_rounds_alike_in_mp_and_floats(bits, dtype):
    x = np.cos(np.arange(1.0, 13))
    found = methods.esp(x, "compensated", gv.MP(bits=bits))
    assert entries(found) == entries(methods.esp(x, "compensated", dtype))


def test_compensated_uses_the_splitter_of_a_users_backend():
    class SixDigits(gv.Backend):
        splitter = 1001

        def context(self):
            return decimal.localcontext(prec=6)

        def from_rational(self, value):
            return decimal.Decimal(value.numerator) / value.denominator

    x = ["1.23456", "-1.23457", "2.34567", "-2.34564"]
    true = gv.esp(x, to="float64")
    assert worst_entry(methods.esp(x, "compensated", SixDigits()).astype(float), true) < 1e-5
    assert worst_entry(methods.esp(x, "traub", SixDigits()).astype(float), true) > 1e-3


@pytest.mark.parametrize(
    "x",
    [
        np.linspace(-1, 1, 40),  # Two nodes are roots of unity.
        np.linspace(-1, 1, 40) * (1 + 2**-52),  # Two nearly are.
        np.exp(1j * np.linspace(0, 1, 30)),
        np.asarray(gv.nodes.roots_of_unity(12)),  # All are.
    ],
)
@pytest.mark.parametrize("layout", ["increasing", "paper"])
def test_dft_cauchy_is_accurate_whatever_the_condition(x, layout):
    found, true = methods.inverse(x, "dft-cauchy", layout=layout), gv.inverse(x, layout=layout)
    assert found.dtype == true.dtype
    assert error(found, true) < 1e-13
    rhs = np.cos(np.arange(len(x)) ** 2)
    assert error(methods.solve(x, rhs, "dft-cauchy", layout=layout), true @ rhs) < 1e-12


@pytest.mark.parametrize("n", [3, 5, 15])
def test_dft_cauchy_finds_its_roots_in_an_extension_field(n):
    field = gv.GF(16)
    found = methods.inverse(range(n), "dft-cauchy", backend=field)
    assert found.tolist() == gv.inverse(range(n), to=field).tolist()


def test_dft_cauchy_encloses_on_nodes_that_are_its_roots():
    found = methods.inverse(gv.nodes.roots_of_unity(5), "dft-cauchy", backend=gv.Ball(100))
    assert all(abs(abs(entry) * 5 - 1) < 1e-14 for entry in found.flat)


@pytest.mark.parametrize("method", ["lu", "recursive"])
def test_no_entry_cancels_on_positive_nodes(method):
    x = np.arange(1.0, 26) / 3
    assert worst_entry(methods.inverse(x, method), gv.inverse(x)) < 1e-14


def test_interpolation_on_chebyshev_nodes():
    x, at = np.asarray(gv.nodes.chebyshev(80)), np.linspace(-1, 1, 7)
    y = 1 / (1 + 25 * x**2)
    true = gv.interpolate(x, y, at)

    def miss(method, order="given"):
        return error(methods.interpolate(x, y, at, method, order=order), true)

    assert max(miss("barycentric"), miss("arnoldi"), miss("newton", "leja")) < 1e-13
    assert min(miss("horner"), miss("newton")) > 1e-6


@pytest.mark.parametrize("scale", [1, 1e-30, 1e30])
def test_barycentric_keeps_its_weights_in_range(scale):
    x = np.cos(np.arange(2000) * np.pi / 1999)
    found = methods.interpolate(scale * x, np.sin(5 * x), scale * 0.3)
    assert found == pytest.approx(np.sin(1.5), rel=1e-13)


def test_weights_have_the_shape_of_the_answer():
    for at in (0, [0], [0, 1], [[0], [1]]):
        true = gv.derivative_weights([0.0, 1, 2], 1, at)
        assert methods.derivative_weights([0, 1, 2], 1, at).tolist() == true.tolist()


def test_a_galois_array_is_not_read_as_real_numbers():
    nodes = pytest.importorskip("galois").GF(7, compile="python-calculate")([1, 2, 3])
    with pytest.raises(gv.BackendError, match=r"GF\(7\)"):
        methods.inverse(nodes)
    assert methods.esp(nodes, "traub", gv.GF(7)).tolist() == [1, 6, 4, 6]


def test_arnoldi_keeps_its_basis_in_range():
    x = np.asarray(gv.nodes.chebyshev(40)) * 1e20
    assert methods.interpolate(x, x, 3e19, "arnoldi") == pytest.approx(3e19, rel=1e-13)


@pytest.mark.parametrize("backend", ["float32", gv.MP(bits=24)], ids=str)
def test_barycentric_knows_a_point_that_rounds_to_a_node(backend):
    assert methods.interpolate([0, "1/3", 1], [5, 7, 2], 1 / 3, backend=backend) == 7


def test_barycentric_knows_a_node_in_another_spelling():
    at = "(1 + sqrt(2))^2 - 3"
    assert methods.interpolate([0, "2*sqrt(2)", 1], [5, 7, 2], at, backend="exact") == 7
    assert methods.interpolate([0, "1/3", 1], [5, 7, 2], "1/3", backend=gv.Ball(50)) == 7


def test_normal_equations_square_the_condition_and_qr_does_not():
    x = np.linspace(0, 1, 60)
    y = np.polyval(np.ones(9), x)
    true = gv.fit(x, y, 8)
    assert error(methods.fit(x, y, 8, "qr"), true) < 1e-9
    assert error(methods.fit(x, y, 8, "normal-equations"), true) > 1e-7


def test_fornberg_gives_the_classical_stencils():
    found = methods.derivative_weights(range(-2, 3), 2, backend="exact")
    assert list(found) == [Fraction(k, 12) for k in (-1, 16, -30, 16, -1)]
    found = methods.derivative_weights([-1, 0, 1], 1, [-1, 0, 1])
    assert found.tolist() == [[-1.5, 2, -0.5], [-0.5, 0, 0.5], [0.5, -2, 1.5]]


def test_symbols_and_complex_closed_forms():
    h = sympy.Symbol("h")
    assert list(methods.derivative_weights([-h, 0, h], 2, backend="exact") * h**2) == [1, -2, 1]
    for method in METHODS["interpolate"]:
        assert methods.interpolate([0, h, 1], [0, h**2, 1], 3, method, "exact") == 9
    for method in METHODS["fit"]:
        found = methods.fit(gv.nodes.roots_of_unity(3), [1, 2, 2], 1, method, "exact")
        assert list(found) == [Fraction(5, 3), Fraction(-1, 3)]
    oracles.assert_exact(methods.esp([1j, 2], "compensated", "exact"), [1, 2 + 1j, 2j])


@pytest.mark.parametrize(
    ("values", "at", "shape"),
    [
        ([1, 2], 3, ()),
        ([1, 2], [3], (1,)),
        ([1, 2], [[3, 4], [5, 6]], (2, 2)),
        ([[1], [2]], [3, 4, 5], (3,)),
        ([[1, 2], [3, 4]], 3, (1, 2)),
    ],
)
def test_shapes_are_those_of_the_answer(values, at, shape):
    assert methods.interpolate([0, 1], values, at).shape == shape
    assert np.shape(gv.interpolate([0, 1], values, at, to="float64")) == shape


class Bare(gv.Backend):
    def from_rational(self, value):
        return self

    def from_complex(self, real, imag):
        return self

    def __mul__(self, other):
        return self


@pytest.mark.parametrize(
    ("call", "kind", "message"),
    [
        (lambda: methods.fit([1, 1, 2], [1, 2, 3], 2), gv.InputError, "3 distinct"),
        (lambda: methods.fit([1, 2], [1, 2], -1), gv.InputError, "degree"),
        (lambda: methods.fit([1, 2], [1, 2], 1, layout="paper"), gv.InputError, "layout"),
        (lambda: methods.fit([1, 2], [1, 2], 1, "svd"), gv.InputError, "normal-equations, qr"),
        (lambda: methods.fit([1, 8], [1, 2], 1, "qr", gv.GF(7)), gv.RepeatedNodesError, "only 1"),
        (lambda: methods.fit(range(5), range(5), 1, "qr", gv.GF(5)), gv.BackendError, "is zero"),
        (lambda: methods.fit([1j, 2], [1, 2], 1, "qr", Bare()), gv.BackendError, "conjugate"),
        (lambda: methods.interpolate([1, 1], [1, 2], 0), gv.RepeatedNodesError, "both 1"),
        (lambda: methods.interpolate([1, 2], [1], 0), gv.InputError, "values"),
        (lambda: methods.derivative_weights([1, 2], 2), gv.InputError, "more than 2 nodes"),
        (lambda: methods.derivative_weights([1, 2], 1, np.eye(2)), gv.InputError, "vector"),
        (lambda: methods.esp([1, 2], leave_one_out=2), gv.InputError, "True or False"),
        (lambda: methods.inverse([1, 2], None), gv.InputError, "unknown method"),
        (lambda: methods.inverse(range(10**4)), gv.LimitError, r"N\^4"),
    ],
)
def test_refusals(call, kind, message):
    with pytest.raises(kind, match=message):
        call()
