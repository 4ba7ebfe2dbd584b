"""Values and text are read without loss, or refused."""

import copy
import gc
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction

import flint
import mpmath
import numpy as np
import oracles
import pandas as pd
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import I, Rational, pi, sqrt

import gvan_exact as gv
from gvan_exact import nodes
from gvan_exact.support.progress import tracking

TENTH = Rational(*(0.1).as_integer_ratio())


def exact(value):
    return gv.esp([value], to="exact")[1]


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (0.1, TENTH),
        (np.float32(0.1), Rational(13421773, 2**27)),
        (np.float16(0.5), Rational(1, 2)),
        (
            np.longdouble(1) + np.finfo(np.longdouble).eps,
            1 + Rational(1, 2 ** np.finfo(np.longdouble).nmant),
        ),
        (np.uint64(2**64 - 1), 2**64 - 1),
        (np.array(3), 3),
        (0.1 - 2j, TENTH - 2 * I),
        (np.complex64(1j), I),
        (Decimal("-1.25E-3"), Rational(-1, 800)),
        (Fraction(2, 7), Rational(2, 7)),
        (mpmath.mpf("-0.1"), -TENTH),
        (mpmath.mpc(1, -0.5), 1 - I / 2),
        (sympy.Float(0.1), TENTH),
        (0.5 * sympy.Symbol("h"), sympy.Symbol("h") / 2),
        (flint.fmpq(2, 3), Rational(2, 3)),
        (flint.fmpz(10) ** 30, 10**30),
        (flint.arb(0.1), TENTH),
        (flint.acb(1, 2), 1 + 2 * I),
    ],
)
def test_number_types(value, expected):
    assert exact(value) == expected


SPELLINGS = {
    **dict.fromkeys(
        ["1+2i", "(1,2)", "(1.0e+00+2.0e+00j)", "1 + 2im", "1 + 2 I", "complex(1, 2)"], 1 + 2 * I
    ),
    **dict.fromkeys(
        ["0.75", "0x1.8p-1", "3//4", "7.5D-01", "0.75Q0", "7.5*^-1", "0.75`20", ".75", "3*2^-2"],
        Rational(3, 4),
    ),
    "-0-1i": -I,
    "1+-2j": 1 - 2 * I,
    "np.float64(0.1)": Rational(1, 10),
    "5/7 + I": Rational(5, 7) + I,
    "−1": -1,
    "-2/9": Rational(-2, 9),
    "pi/20": pi / 20,
    "sqrt(2)": sqrt(2),
    "Sqrt[2]": sqrt(2),
    "-2^2": -4,
    "2^3^2": 512,
    "2*h": 2 * sympy.Symbol("h"),
    "f(0)": sympy.Function("f")(0),
    "007": 7,
    "exp(1/3)": sympy.exp(Rational(1, 3)),
    "1/2i": -I / 2,
    "(3.14-114)": Rational(-11086, 100),
}


@pytest.mark.parametrize(("text", "expected"), SPELLINGS.items())
def test_spellings(text, expected):
    assert exact(text) == expected


@pytest.mark.parametrize(
    "text",
    [
        *[
            "",
            "nan",
            "-Inf",
            "1+nanj",
            "N/A",
            "1/0",
            "0^-1",
            "log(0)",
            "3.14-114",
            "2024-01-05",
            "2h",
            "1 2",
        ],
        *[
            "(1",
            "1,5",
            "sqr(2)",
            "sqrt",
            "1_000",
            "__import__('os')",
            "x.real",
            "lambda: 1",
            "2*oo",
        ],
    ],
)
def test_bad_text_is_refused_with_its_place(text):
    with pytest.raises(gv.InputError, match=r"nodes\[1\]"):
        gv.esp([1, text])


def test_numbers_past_pythons_limit_on_digits():
    assert exact("7" * 5000 + "/3") == Rational(7 * (10**5000 - 1) // 9, 3)


TOKENS = [
    *"0129.+-*/^(),eij`xh []",
    "sqrt(",
    "exp(",
    "log(",
    "tan(",
    "pi",
    "0x",
    "99",
    "1e9",
    "f(",
    "oo",
]


@settings(max_examples=settings().max_examples * 10)
@given(st.lists(st.sampled_from(TOKENS), max_size=12).map("".join) | st.text(max_size=8))
def test_any_text_is_a_number_or_our_error(text):
    with suppress(gv.GvanError):
        assert isinstance(exact(text), sympy.Expr)


@given(
    st.recursive(
        st.integers(1, 30).map(lambda n: (str(n), Fraction(n))),
        lambda inner: st.tuples(inner, st.sampled_from("+-*"), inner).map(
            lambda e: (
                f"({e[0][0]} {e[1]} {e[2][0]})/3",
                {"+": e[0][1] + e[2][1], "-": e[0][1] - e[2][1], "*": e[0][1] * e[2][1]}[e[1]] / 3,
            )
        ),
    )
)
def test_arithmetic_has_its_value(expression):
    assert exact(expression[0]) == expression[1]


@pytest.mark.parametrize(
    "container",
    [
        (1, 2, 4),
        np.array([[1, 2, 4]], np.int8),
        np.array([[1], [2], [4]]),
        np.array(["1", "2", "4"]),
        pd.Series([1, 2, 4], index=[7, 5, 3]),
        pd.DataFrame({"x": [1, 2, 4]}),
        sympy.Matrix([1, 2, 4]),
        sympy.ImmutableMatrix([[1, 2, 4]]),
        mpmath.matrix([1, 2, 4]),
        flint.fmpq_mat([[1, 2, 4]]),
        [1, "2", Fraction(4)],
    ],
    ids=lambda c: type(c).__name__,
)
def test_containers_are_read_and_left_alone(container):
    before = repr(container)
    assert (
        list(gv.esp(container, to="exact")) == [1, 7, 14, 8] == list(gv.esp(2**k for k in range(3)))
    )
    assert gv.methods.inverse(container, order="leja").shape == (3, 3)
    assert repr(container) == before


def test_mixed_types_do_not_round_each_other():
    assert gv.esp([2**53 + 1, 0.5], to="exact")[2] == Rational(2**53 + 1, 2)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ([], "empty"),
        ([1, np.nan], r"nodes\[1\]: nan"),
        ([mpmath.nan], "finite"),
        ([Decimal("sNaN")], "finite"),
        ([1, None], "missing"),
        (np.ma.array([1.0, 2.0], mask=[0, 1]), "missing"),
        ([True, False], "not a number"),
        ([[1, 2], [3, 4]], "2×2"),
        ([[1, 2], [3]], "ragged"),
        ({1, 2}, "order"),
        ("1,2", "sequence|cannot read"),
        (3, "sequence"),
        ([0.1, 2, 0.1], r"nodes\[0\] and nodes\[2\] are both 0.1\. .*multiplicities="),
        ([0.0, -0.0], "both 0"),
    ],
)
def test_bad_nodes(data, message):
    with pytest.raises(ValueError, match=message) as caught:
        gv.inverse(data)
    assert isinstance(caught.value, gv.GvanError)


@pytest.mark.parametrize(
    "options",
    [
        {"to": "double"},
        {"digits": 0},
        {"digits": 2.5},
        {"digits": 5, "to": "exact"},
        {"layout": "rows"},
    ],
)
def test_bad_options(options):
    with pytest.raises(gv.InputError):
        gv.inverse([1, 2], **options)


def test_the_answer_follows_the_input():
    assert isinstance(gv.inverse([1, "0.5"]), sympy.Matrix)
    assert gv.inverse([1, 0.5]).dtype == np.float64
    assert gv.inverse(np.array([1, 2], complex)).dtype == np.complex128
    assert gv.solve([1, 2], [1j, 2], to="float32").dtype == np.complex64
    assert gv.solve([1, 2], [1.0, 2]).shape == (2,) and gv.solve([1, 2], [[1.0], [2]]).shape == (
        2,
        1,
    )
    assert isinstance(gv.inverse(["h", 0.5]), sympy.Matrix)
    assert type(gv.cond([1, 2])) is float
    with mpmath.workdps(30):
        result = gv.inverse([mpmath.mpf(0), 3.0])
    assert isinstance(result, mpmath.matrix) and type(result[1, 1]) is mpmath.mpf
    for twin in (result, pickle.loads(pickle.dumps(result)), copy.deepcopy(result)):
        assert f" 0.{'3' * 30}]" in str(twin) == repr(twin)
        assert twin[1, 1] == result[1, 1]


@pytest.mark.parametrize("n", [2, 3, 8, 13, 40])
def test_families_are_their_definitions_correctly_rounded(n):
    with mpmath.workdps(60):
        chebyshev = [mpmath.cospi(mpmath.mpf(2 * k + 1) / (2 * n)) for k in range(n)]
        slope = sympy.Poly(sympy.legendre(n - 1, sympy.Symbol("x")).diff(), sympy.Symbol("x"))
        inner = [mpmath.mpf(root) for root in slope.nroots(40, maxsteps=500)]
        definitions = {
            nodes.roots_of_unity: [mpmath.expjpi(mpmath.mpf(2 * k) / n) for k in range(n)],
            nodes.equidistant: mpmath.linspace(-1, 1, n),
            nodes.chebyshev: chebyshev,
            nodes.extended_chebyshev: [x / chebyshev[0] for x in chebyshev],
            nodes.gauss_lobatto: [-mpmath.cospi(mpmath.mpf(k) / (n - 1)) for k in range(n)],
            nodes.fekete: [-1, *inner, 1],
        }
        for family, truth in definitions.items():
            oracles.assert_rounded(np.asarray(family(n)), [mpmath.chop(x, 1e-50) for x in truth])
            if n < 20:
                assert np.allclose([complex(x) for x in family(n)], np.asarray(family(n)))
            assert np.allclose(
                gv.esp(family(n), to="float64"), gv.esp(np.asarray(family(n))), atol=1e-9
            )


def test_perturbed_roots_are_seeded():
    assert np.allclose(nodes.perturbed_roots(7, 0, 0, 1), nodes.roots_of_unity(7))
    assert (nodes.perturbed_roots(7, seed=1) == nodes.perturbed_roots(7, seed=1)).all()
    assert (nodes.perturbed_roots(7, seed=1) != nodes.perturbed_roots(7, seed=2)).all()


def test_float_calls_load_neither_sympy_nor_matplotlib():
    program = """import sys, gvan_exact as gv
gv.inverse([0.5, 1.0, -1.0, 1j, -1j, 2.0]); gv.solve([0.1, 0.2, 0.3], [1.0, 1.0, 1.0])
gv.methods.inverse(gv.nodes.roots_of_unity(8)); gv.audit(gv.nodes.chebyshev(7))
print([name for name in ("sympy", "matplotlib") if name in sys.modules])"""
    assert (
        subprocess.run([sys.executable, "-c", program], capture_output=True, text=True).stdout
        == "[]\n"
    )


def test_threads_do_not_disturb_each_other():
    x = [Fraction(k, 7) for k in range(10)]
    truth, before = oracles.inverse(x), (mpmath.mp.prec, flint.ctx.prec)

    def work(digits):
        oracles.assert_digits(gv.inverse(x, digits=digits), truth, digits)
        oracles.assert_digits(
            gv.methods.inverse(x[1:3], backend=gv.MP(digits + 2)), oracles.inverse(x[1:3]), digits
        )
        gv.inverse([sqrt(digits), sympy.cos(digits)])

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(6) as pool:
            list(pool.map(work, [5, 300, 40, 1000] * 6))
    finally:
        sys.setswitchinterval(interval)
    assert (mpmath.mp.prec, flint.ctx.prec) == before and gc.isenabled()


def test_an_interrupt_restores_the_precision_and_frees_the_lock():
    def interrupt(*_):
        assert flint.ctx.prec > 300
        raise KeyboardInterrupt

    with flint.ctx.workprec(77), mpmath.workprec(31):
        with pytest.raises(KeyboardInterrupt), tracking(interrupt):
            gv.inverse([1, 2, 3], digits=100)
        assert (flint.ctx.prec, mpmath.mp.prec) == (77, 31)
        oracles.assert_digits(gv.inverse([0, 3], digits=50), oracles.inverse([0, 3]), 50)
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(gv.det, [1.0, 3.0]).result(timeout=60) == 2
