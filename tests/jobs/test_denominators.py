"""Partial fractions over a denominator."""

from fractions import Fraction as F

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import gvan_exact as gv

s, a = sympy.symbols("s a")
COEFFICIENTS = st.lists(st.integers(-3, 3), min_size=1, max_size=5).filter(lambda c: c[-1])


def terms(*arguments, **options):
    return [list(row) for row in gv.partial_fractions(*arguments, **options)]


@pytest.mark.parametrize(
    "q", ["s^2+3*s+2", "(s+2)*(s+1)", [2, 3, 1, 0], np.poly1d([1, 3, 2]), sympy.Poly([1, 3, 2], s)]
)
def test_every_form_of_a_denominator(q):
    assert terms([3, 1], denominator=q) == terms("s+3", denominator=q) == [[-1], [2]]


def test_its_leading_coefficient_multiple_poles_and_symbols():
    assert terms("z^3", denominator="2*(z-1)^2") == [[F(3, 2), F(1, 2)], [1, F(1, 2)]]
    poles = gv.nodes.polynomial_roots("s*(s+a)")
    assert dict(zip(poles, terms("K", denominator="s*(s+a)"))) == {
        0: [sympy.Symbol("K") / a],
        -a: [-sympy.Symbol("K") / a],
    }
    assert terms(1, denominator=[1, 1, 1], to=gv.GF(7)) == [[3], [4]]  # At 2 and at 4.
    stacked = gv.partial_fractions(1, denominator=[[2.0, 3, 1], [0, 2, 2]], axis=1)
    assert stacked.tolist() == [[[-1], [1]], [[-0.5], [0.5]]]


@settings(max_examples=20)
@given(COEFFICIENTS, COEFFICIENTS.filter(lambda c: len(c) > 1))
def test_the_terms_add_up_to_the_fraction(top, bottom):
    z, poles = 0.3 + 0.7j, np.asarray(gv.nodes.polynomial_roots(bottom))
    rows = gv.partial_fractions(top, denominator=bottom, to="complex128")
    total = sum(c / (z - p) ** (k + 1) for p, row in zip(poles, rows) for k, c in enumerate(row))
    total += sum(c * z**k for row in rows[len(poles) :] for k, c in enumerate(row))
    assert total == pytest.approx(np.polyval(top[::-1], z) / np.polyval(bottom[::-1], z))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "poles or denominator="),
        ({"poles": [1], "denominator": [1, 1]}, "not both"),
        ({"denominator": [1, 1], "multiplicities": [2]}, "its own multiplicities"),
        ({"denominator": 5}, "denominator is a constant"),
        ({"denominator": [1, 0, 1], "to": gv.GF(7)}, "does not split"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(gv.GvanError, match=message):
        gv.partial_fractions(1, **options)


def test_the_command(gvan):
    status, out, err = gvan("fractions", "s+3", "--denominator", "s^2+3*s+2")
    assert (status, out.split()) == (0, ["-1", "2"]) and "the poles -2, -1" in err
    assert gvan("fractions", "0.5", "--denominator", "0,2")[1].split() == ["0.25"]
    assert "--denominator" in gvan("fractions", "s+3", "s^2+3*s+2")[2]
