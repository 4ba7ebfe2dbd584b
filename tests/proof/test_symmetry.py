"""A symmetry's claim of a zero is used only on a ball that already holds 0, so a false claim would
rarely show in an answer. Here the claims themselves are held against exact arithmetic."""

import itertools

import numpy as np
import oracles
from hypothesis import given
from hypothesis import strategies as st

import gvan_exact as gv
from gvan_exact.jobs.derivative_weights import derivative_rule
from gvan_exact.jobs.det import Determinant
from gvan_exact.jobs.esp import Sigma
from gvan_exact.jobs.interpolate import Values
from gvan_exact.jobs.inverse import Inverse
from gvan_exact.jobs.solve import solve_problem
from gvan_exact.parsing.objects import read_vector
from gvan_exact.proof.symmetry import (
    fixing_point,
    forced_zeros,
    matching_turns,
    symmetries,
    zeros_without,
)
from gvan_exact.systems.system import read_system

MOVES = [lambda z: -z, lambda z: 1j * z, np.conj, lambda z: -np.conj(z), lambda z: 1j * np.conj(z)]
SHAPES = [
    np.ones_like,
    lambda z: z,
    np.conj,
    lambda z: 1j * z**2,
    lambda z: z.real,
    lambda z: z * abs(z) ** 2 + 1j,
]


@st.composite
def symmetric_nodes(draw):
    points = draw(
        st.lists(st.sampled_from([0, 1, 2j, 3 + 3j, 1 + 2j, -2, 4 - 1j]), min_size=1, max_size=2)
    )
    for move in draw(st.lists(st.sampled_from(MOVES), max_size=3)):
        points += [move(z) for z in points]
    return np.unique(np.array(points, complex))[:9]


def claims_hold(problem, result):
    """`result` is the exact table, line by line. Returns how many parts were claimed."""
    pairs = np.array(oracles.exact_pairs(result), object).reshape(problem.lines, problem.width, 2)
    zeros = problem.shortcuts().zeros
    masks = [(line, zeros(line)) for line in range(problem.lines) if zeros]
    claimed = [value for line, mask in masks if mask is not None for value in pairs[line][mask]]
    assert not any(claimed)
    return len(claimed)


@given(symmetric_nodes(), st.sampled_from(SHAPES), st.integers(0, 3), st.booleans())
def test_every_claimed_zero_is_one(x, shape, order, flag):
    system, y, at = read_system(x), np.round(shape(x)), [0, 5, 5j, 7 + 7j, x[0]]
    data, exact = read_vector("y", y), {"to": "exact"}
    claims_hold(solve_problem(system, data, (len(x),), "increasing"), gv.solve(x, y, **exact))
    claims_hold(
        Values(system, read_vector("at", at), data, (5,), 0), gv.interpolate(x, y, at, **exact)
    )
    claims_hold(Determinant(system, "increasing"), gv.det(x, **exact))
    repeated = np.concatenate([x, x[np.abs(x) == abs(x[0])]])
    claims_hold(
        Sigma(read_vector("x", repeated), None, int(flag)), gv.esp(repeated, None, flag, **exact)
    )
    order = min(order, len(x) - 1)
    for point in at:
        for nodes, degree in ((x, None), (repeated, order)):
            rule = derivative_rule(nodes, order, point, degree)
            claims_hold(rule, gv.derivative_weights(nodes, order, point, degree, **exact))
    nodes = [*x, *["oo"] * flag]
    counts = [1 + order * (abs(z) == min(abs(x))) for z in x] + [1] * flag
    confluent = read_system(nodes, counts, infinity=True)
    claims_hold(
        Inverse(confluent, "paper"),
        gv.inverse(nodes, multiplicities=counts, layout="paper", **exact),
    )


def test_families_claim_their_zeros_rightly():
    for x in (gv.nodes.chebyshev(3), gv.nodes.gauss_lobatto(4), gv.nodes.roots_of_unity(4)):
        assert (
            claims_hold(Inverse(read_system(x), "paper"), gv.inverse(x, layout="paper", digits=20))
            > 0
        )
    for y in ([1, 1, 1, 1], [1, 0, -1, 0], [2, 1j, 5, -1j]):
        problem = solve_problem(read_system(x), read_vector("y", y), (4,), "increasing")
        assert claims_hold(problem, oracles.inverse([1, 1j, -1, -1j]) @ oracles.column(y)) > 0


@given(symmetric_nodes(), st.booleans())
def test_the_symmetries_found_are_just_those_of_the_nodes_with_their_repeats(x, repeat):
    x = np.concatenate([x, x[: int(repeat)]])
    found = {g[:2]: g.permutation for g in symmetries(read_vector("x", x))}
    for turns, mirrored in itertools.product(range(4), (False, True)):
        images = [1, 1j, -1, -1j][turns] * (x.conj() if mirrored else x)
        is_one = (np.sort(images) == np.sort(x)).all() and (x.imag.any() or turns % 2 == 0)
        assert ((turns, mirrored) in found) == is_one
        assert not is_one or (x[found[turns, mirrored]] == images).all()


def test_a_symmetry_gives_every_zero_and_twin_that_it_can():
    square = Inverse(read_system([0, 1, 1j, -1, -1j]), "paper").shortcuts()
    assert square.twins().keys() == {2, 3, 4}
    assert square.zeros(0)[:, 0].tolist() == [False, True, True, True, False]
    assert square.zeros(1)[:, 1].all()
    assert square.zeros(2)[1:].tolist() == [[True, False], [False, True]] * 2
    system, at = read_system([-1, 1, -2, 2]), read_vector("at", [0, 3])
    odd = Values(system, at, read_vector("y", [-5, 5, 7, -7]), (2,), 0).shortcuts()
    assert odd.zeros(0)[0, 0] and not odd.zeros(1)[0, 0]


def test_which_symmetries_fix_a_point():
    found = symmetries(read_vector("x", [1, 1j, -1, -1j]))
    fixing = fixing_point(found, read_vector("z", [2 + 2j]))
    assert [g[:2] for g in fixing] == [(0, False), (1, True)]


def test_data_that_turn_as_a_power_does_leave_only_such_powers():
    x = read_vector("x", [1, 1j, -1, -1j])
    quarter = next(g for g in symmetries(x) if g[:2] == (1, False))
    assert matching_turns(quarter, x) == [1]
    assert forced_zeros([(quarter, 1)], np.arange(6))[:, 0].tolist() == [1, 0, 1, 1, 1, 0]
    assert zeros_without([quarter], None, np.arange(5))[:, 0].tolist() == [0, 1, 1, 1, 0]
