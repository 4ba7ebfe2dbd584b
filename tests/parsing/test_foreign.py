"""Other libraries' objects are taken as what they are, or refused."""

from fractions import Fraction
from importlib.util import find_spec

import flint
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from numpy import polynomial as series

import gvan_exact as gv

s, x, a = sympy.symbols("s x a")
HALF = sympy.Rational(1, 2)


def fractions(*arguments, **options):
    return [list(terms) for terms in gv.partial_fractions(*arguments, **options)]


@pytest.mark.parametrize(
    "numerator",
    [
        *(
            [2, 1],
            np.poly1d([1, 2]),
            "s+2",
            "z + 2",
            s + 2,
            x + 2,
            "(s+1)^2 - s^2 - s + 1",
        ),
        *(sympy.Poly(a + 2), sympy.PurePoly(a + 2), sympy.Poly([1, 2], sympy.exp(x))),
        *(sympy.ring("a", sympy.QQ)[1] + 2, sympy.ring("s, a", sympy.ZZ)[1] + 2),
        *(flint.fmpz_poly([2, 1]), flint.fmpq_poly([6, 3], 3), flint.arb_poly([2, 1])),
        *(flint.acb_poly([2, 1]), flint.fmpz_series([2, 1])),
        flint.fmpz_mpoly_ctx.get(["a"]).gen(0) + 2,
        flint.fmpq_mpoly_ctx.get(["a", "s"]).gen(1) + 2,
        *(series.Polynomial([2, 1]), series.Legendre([4, 2], domain=[0, 4])),
    ],
    ids=lambda numerator: type(numerator).__name__,
)
def test_a_polynomial_in_any_form(numerator):
    assert fractions(numerator, [-1, -3], to="exact") == [[HALF], [HALF]]


def test_a_series_in_another_basis():
    assert fractions(series.Chebyshev([0, 0, 1]), [1, 2, 3]) == [[0.5], [-7], [8.5]]


small = st.fractions(-9, 9, max_denominator=7)
ends = st.lists(small, min_size=2, max_size=2, unique=True)
KINDS = ["Polynomial", "Chebyshev", "Legendre", "Hermite", "HermiteE", "Laguerre"]


@given(st.sampled_from(KINDS), st.lists(small, min_size=1, max_size=6), ends, ends)
def test_every_series_with_its_domain_and_window(kind, coefficients, domain, window):
    """The expansion has the value that NumPy's own evaluation gives, run on fractions."""
    arrays = (np.array(part, object) for part in (coefficients, domain, window))
    numerator, point = getattr(series, kind)(*arrays), Fraction(7, 11)
    (first,), (second, third), *polynomial = fractions(numerator, [1, 2], multiplicities=[1, 2])
    value = first / (point - 1) + second / (point - 2) + third / (point - 2) ** 2
    value += sum(c * point**k for part in polynomial for k, c in enumerate(part))
    assert float(value * (point - 1) * (point - 2) ** 2) == pytest.approx(numerator(point), 1e-12)


def test_improper_fractions_have_their_polynomial_part():
    assert fractions("(s + 1)^2", [1, 2]) == [[-4], [9], [1]]
    assert fractions([1, 2, 1, 0, 0], [1, 2], digits=20) == [[-4], [9], [1]]
    assert fractions([1.0, 2, 0], [1, 2]) == [[-3], [5]]
    assert fractions("s^5", [1, 2], multiplicities=[2, 1]) == [[-6, -1], [32], [11, 4, 1]]
    assert fractions([0, 0, 1], [1], to=gv.GF(7)) == [[1], [1, 1]]
    assert gv.partial_fractions(np.poly1d([1, 0, 0]), [[1.0, 2], [3, 4]], axis=1).tolist() == [
        [[-1], [4], [1]],
        [[-9], [16], [1]],
    ]


def test_which_symbol_is_the_variable():
    assert fractions("a*s", [1, 2]) == [[-a], [2 * a]]
    assert fractions("2*a", [1, 2]) == [[-2 * a], [2 * a]]
    assert fractions(["x"], [1, 2]) == [[-x], [x]]
    assert fractions("a*x", [1, 2], variable="a") == [[-x], [2 * x]]
    assert fractions(sympy.Poly(a * x, a), [1, 2]) == [[-x], [2 * x]]
    assert fractions("a + 1", [1, 2], variable=s) == [[-a - 1], [a + 1]]


@pytest.mark.parametrize(
    ("numerator", "options", "message"),
    [
        ("y + 2", {}, 'variable="y"'),
        ("x*t", {}, "cannot tell which symbol"),
        ("1/s", {}, "not a polynomial in s"),
        (["s", 1], {"variable": "s"}, "stands in a coefficient"),
        (sympy.Poly(x + 1, modulus=7), {}, "gv.GF"),
        (flint.nmod_poly([1, 1], 7), {}, "gv.GF"),
        (series.Legendre([1, 2], domain=[1, 1]), {}, "single point"),
    ],
)
def test_a_numerator_that_is_not_evident_is_refused(numerator, options, message):
    with pytest.raises(gv.InputError, match=message):
        gv.partial_fractions(numerator, [1, 2], **options)


@pytest.mark.parametrize(
    "polynomial",
    [np.poly1d([1, 2]), series.Chebyshev([1, 2]), sympy.Poly(x + 2), flint.fmpz_poly([1, 2])],
    ids=lambda polynomial: type(polynomial).__name__,
)
def test_a_polynomial_is_not_a_list_of_numbers(polynomial):
    with pytest.raises(gv.InputError, match="not a polynomial"):
        gv.solve([1, 2], polynomial)
    with pytest.raises(gv.InputError, match="not a polynomial"):
        gv.solve([[1, 2], [3, 4]], polynomial, axis=1)


def masked(*values):
    return np.ma.masked_equal(np.array(values), 99)


@pytest.mark.parametrize(
    "call",
    [
        lambda: gv.inverse(masked(1, 99)),
        lambda: gv.inverse(list(masked(1.0, 99))),
        lambda: gv.inverse(masked([1.0, 2], [3, 99]), axis=1),
        lambda: gv.solve([1, 2], masked([1.0, 2], [3, 99])),
        lambda: gv.interpolate([1, 2], [3, 4], np.ma.array(99.0, mask=True)),
        lambda: gv.fit([1, 2, 3], masked(1.0, 99, 2), 1),
        lambda: gv.partial_fractions(masked(1, 99), [1, 2]),
        lambda: gv.methods.esp(masked(1.0, 99)),
        lambda: gv.audit(masked(1.0, 99)),
    ],
)
def test_the_hidden_values_of_a_masked_array_are_never_read(call):
    with pytest.raises(gv.InputError, match="missing"):
        call()


def test_a_masked_array_with_nothing_hidden_is_an_array():
    assert gv.det(masked(1.0, 4)) == 3


@pytest.mark.parametrize(
    ("to", "dtype"),
    [
        (float, "float64"),
        (complex, "complex128"),
        (np.float64, "float64"),
        (np.float32, "f4"),
        (np.dtype("f4"), "f4"),
    ],
)
def test_types_name_the_result(to, dtype):
    found = gv.solve([0, 3], [0, 1], to=to)
    assert found.dtype == dtype and found[1] == np.dtype(dtype).type(1 / 3)


@pytest.mark.skipif(find_spec("gmpy2") is None, reason="needs gmpy2")
def test_gmpy2s_numbers():
    from gmpy2 import mpc, mpfr, mpq, mpz, xmpz

    def exact(number):
        return gv.esp([number], to="exact")[1]

    tenth = mpfr("0.1", 200)
    assert exact(tenth) == sympy.Rational(*map(int, tenth.as_integer_ratio()))
    numbers = [mpfr(0), mpfr("-0"), mpc(0), mpc(0, 0.5), mpq(1, 3), mpz(7), xmpz(8)]
    assert list(map(exact, numbers)) == [0, 0, 0, sympy.I / 2, Fraction(1, 3), 7, 8]
    for gap in (mpfr("nan"), mpc("nan")):
        assert list(gv.fit([0, 1, 2], [mpfr(0), gap, 4], 1, missing="drop")) == [0, 2]
    with pytest.raises(gv.InputError, match="not a finite number"):
        exact(mpfr("inf"))


def test_a_fields_results_multiply_in_that_field():
    for field in (gv.GF(2**8, modulus=0x11D), gv.GF(9), gv.GF(2**61 - 1), gv.GF(2**127 - 1)):
        v, w = gv.matrix([1, 2, 7], to=field), gv.inverse([1, 2, 7], to=field)
        assert field.matmul(v, w).tolist() == np.eye(3).tolist()
        assert (
            field.matmul(w, [5, 3, 8]).tolist() == gv.solve([1, 2, 7], [5, 3, 8], to=field).tolist()
        )
    assert gv.GF(2**8, modulus=0x11B).matmul([0x57], [0x83]) == 0xC1
    with pytest.raises(gv.InputError, match="no matrix product"):
        gv.GF(7).matmul([1, 2], [1, 2, 3])


@pytest.mark.parametrize(("order", "modulus"), [(2**8, 0x11B), (9, None), (7, None)])
def test_galois_arrays_go_in_and_come_out(order, modulus):
    galois = pytest.importorskip("galois")
    field = galois.GF(order, irreducible_poly=modulus, compile="python-calculate")
    nodes, values = field([1, 2, 5]), field([6, 0, 3])
    inverse = gv.inverse(nodes)
    assert type(inverse) is field and (inverse == gv.inverse([1, 2, 5], to=field)).all()
    assert (galois.Poly(gv.solve(nodes, values), order="asc")(nodes) == values).all()
    assert (inverse @ values == gv.solve(list(nodes), [6, 0, 3])).all()
    assert type(gv.inverse(field([[1, 2], [3, 4]]), axis=1)) is field
    assert (gv.inverse(iter(nodes)) == inverse).all()
    assert gv.write(nodes) == "1\n2\n5\n"
    for reads_reals in (gv.methods.inverse, gv.audit):
        with pytest.raises(gv.BackendError, match="an input is in GF"):
            reads_reals(nodes)
    numerator = galois.Poly(field([1, 3]))
    assert gv.partial_fractions(numerator, [2])[0] == numerator(2)
    for options in ({"to": float}, {"digits": 5}, {"to": gv.GF(2**8, modulus=0x11D)}):
        with pytest.raises(gv.InputError, match="an input is in GF"):
            gv.inverse(nodes, **options)


def test_a_flag_is_no_count():
    with pytest.raises(gv.InputError, match="True or False"):
        gv.esp([1, 2, 3], leave_one_out=2)


def test_a_sum_of_parameters_is_a_constant_and_says_so():
    a, b = sympy.symbols("a b")
    with pytest.warns(gv.ReadWarning, match='variable="a"'):
        assert fractions("a + b", [1, 2]) == [[-a - b], [a + b]]


@pytest.mark.parametrize("text", ["w**2", "1/a", "sqrt(a)", "exp(-t)"])
def test_a_single_term_in_other_symbols_is_a_constant_and_says_so(text):
    with pytest.warns(gv.ReadWarning, match="taken as a constant"):
        assert fractions(text, [1, 2]) == fractions([text], [1, 2])


def test_a_list_holds_coefficients_even_if_one_is_s():
    with pytest.warns(gv.ReadWarning, match="one coefficient"):
        assert fractions([s], [1, 2]) == [[-s], [s]]
    assert fractions([s], [1, 2], variable="s") == [[-1], [2]]


def test_a_lone_letter_that_becomes_the_variable_says_so():
    with pytest.warns(gv.ReadWarning, match=r"polynomial in t; a constant is \[t\]"):
        assert fractions("t", [1, 2]) == [[-1], [2]]


@pytest.mark.parametrize("denominator", ["s^2+3*s+2", "(s+1)*(s+2)", "s^2", "s-1", "1-a/s"])
@pytest.mark.parametrize("numerator", ["1", "s+3"])
def test_a_denominator_is_not_taken_for_a_pole(gvan, numerator, denominator):
    status, out, err = gvan("fractions", numerator, denominator)
    assert (status, out) == (2, "") and "looks like a denominator" in err and "--variable v" in err


@pytest.mark.parametrize("given", [(1, ["s", "s+2"]), (1, ["x^2-a"]), ("p+3", ["p^2+3*p+2"])])
def test_poles_that_may_be_a_denominator_or_its_factors_are_pointed_out(given):
    with pytest.warns(gv.ReadWarning, match="looks like a denominator"):
        gv.partial_fractions(*given)


def test_poles_may_depend_on_a_constant_with_a_variables_name():
    assert fractions("v+3", [s + 1], variable="v") == [[s + 4], [1]]
    assert fractions("s+3", [x + 1]) == [[x + 4], [1]]
    root = sympy.sqrt((z := sympy.Symbol("z")) ** 2 - 1)  # z is a damping ratio.
    assert fractions(1, [root - z, -root - z]) == [[HALF / root], [-HALF / root]]
    assert fractions(1, [x, x + 2]) == [[-HALF], [HALF]]
    assert fractions(1, [s, -s]) == [[HALF / s], [-HALF / s]]
