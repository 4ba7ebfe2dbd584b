"""The kernels on balls must lose about as many bits on many nodes as on few."""

import itertools
import math
from fractions import Fraction

import flint
import numpy as np
import oracles
import posed
import pytest

import gvan_exact as gv
from gvan_exact.kernels import balls
from gvan_exact.kernels.balls import BallKernels
from gvan_exact.proof.tiers.balls import BallPasses

CALLS = {
    "interpolate": lambda x: gv.interpolate(x, np.sin(6 * x), [0.3, 0.9999], digits=16),
    "derivative": lambda x: gv.derivative_weights(x, 1, 0.3, digits=16),
    "quadrature": lambda x: gv.quadrature_weights(x, -1, 1, digits=16),
    "transposed": lambda x: gv.solve(x, np.sin(6 * x), layout="paper", digits=16),
}


@pytest.mark.parametrize("name", CALLS)
def test_one_pass_at_a_low_precision_serves_many_nodes(name, monkeypatch):
    passes, enclose = [], BallPasses.enclose
    monkeypatch.setattr(
        BallPasses, "enclose", lambda s, bits: (passes.append(bits), enclose(s, bits))
    )
    CALLS[name](np.cos(np.pi * np.arange(400) / 399))
    assert len(passes) == 1 and passes[0] < 270


@pytest.mark.parametrize("turn", [1, 1j])
def test_the_transposed_solution_is_right_where_it_splits_the_master_polynomial(turn, monkeypatch):
    monkeypatch.setattr(balls, "_MOST_UNSPLIT", 0)
    x, y = [turn * k * abs(k) / 64 for k in range(-16, 20)], [k % 7 for k in range(36)]
    truth = gv.solve(x, y, layout="paper", to="exact")
    oracles.assert_digits(gv.solve(x, y, layout="paper", digits=30), truth, 30)


def test_interpolation_on_two_thousand_chebyshev_points():
    x = np.cos(np.pi * np.arange(2000) / 1999)
    assert gv.interpolate(x, np.sin(2 * np.pi * x), 0.3) == pytest.approx(0.9510565162951536, 1e-15)


@pytest.mark.parametrize("unit", [1, 1 + 2j])
def test_a_determinant_is_found_where_elimination_meets_an_early_zero_pivot(unit):
    x, basis = [k * unit for k in range(-13, 14, 2)], gv.bases.powers(range(0, 28, 2))
    assert gv.det(x, basis=basis, digits=5) == 0


@pytest.mark.parametrize("bits", [2, 10, 40, 200])
@pytest.mark.parametrize("radius", [0, 2.0**-30, 2.0**-9, 0.2])
def test_differences_by_remainders_hold_those_of_every_corner(bits, radius):
    middles = [0.25, -1.0, 0.5, 3.0, -0.75]
    with flint.ctx.workprec(bits):
        x = np.array([flint.arb(m, radius) for m in middles], object)
        found = BallKernels(bits, True).differences_by_remainders(x)
    for signs in itertools.product((-1, 1), repeat=5):
        corner = [Fraction(m) + s * Fraction(radius) for m, s in zip(middles, signs)]
        for i, ball in enumerate(found):
            assert posed.holds(ball, math.prod(corner[i] - z for z in corner[:i] + corner[i + 1 :]))
    assert bits < 200 or radius or min(ball.rel_accuracy_bits() for ball in found) > 190
