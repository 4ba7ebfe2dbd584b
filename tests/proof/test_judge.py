"""The exact tests: whether an entry is a zero or a tie, and whether two numbers are equal."""

import itertools
from fractions import Fraction

import numpy as np
import posed
import pytest
import sympy
from flint import fmpq
from sympy import I, cos, exp, log, pi, sin, sqrt

import gvan_exact as gv
from gvan_exact.fields import equality
from gvan_exact.fields.effort import OutOfEffortError, spend
from gvan_exact.fields.field import large_primes
from gvan_exact.jobs.inverse import inverse_problem
from gvan_exact.kernels.generic import Kernels
from gvan_exact.parsing.objects import read_vector
from gvan_exact.proof.judge import check_defined, judge
from gvan_exact.proof.problem import Question
from gvan_exact.support.verdict import Verdict
from gvan_exact.systems.rescaled import rescaled
from gvan_exact.systems.system import read_system

YES, NO, UNKNOWN = Verdict.YES, Verdict.NO, Verdict.UNKNOWN
ONE = sqrt(3 + 2 * sqrt(2)) - sqrt(2)
HIDDEN_ZERO = sympy.atan(2) + sympy.atan(3) - 3 * pi / 4
TINY = sympy.Rational(1, 2**3000)
PRIMES = list(itertools.islice(large_primes(), 4))


def scalar(value):
    return read_vector("x", [value]).values[0]


def verdict(value, part, point):
    return judge(posed.Given([value]), [Question(0, part, fmpq(point))])[0]


CLAIMS = [
    *(
        (3 + 5j, part, point, Verdict.of(point == (3, 5)[part]))
        for part in (0, 1)
        for point in (0, 3, 5)
    ),
    (3, 1, 0, YES),
    (3, 0, -3, NO),
    (TINY, 0, 0, NO),
    (ONE, 0, 1, YES),
    (ONE + TINY, 0, 1, NO),
    (sqrt(2) + 3 * I * ONE, 1, 3, YES),
    (sqrt(2) + 3 * I * ONE, 1, 0, NO),
    (exp(2 * pi * I / 3), 0, fmpq(-1, 2), YES),
    (pi * I, 0, 0, YES),
    (pi, 0, 0, NO),
    (HIDDEN_ZERO, 0, 0, UNKNOWN),
    (HIDDEN_ZERO + 2 * I, 1, 2, YES),
]


@pytest.mark.parametrize(("value", "part", "point", "right"), CLAIMS, ids=range(len(CLAIMS)))
def test_whether_a_part_is_a_point(value, part, point, right):
    assert verdict(value, part, point) is right
    assert equality.part_is(scalar(value), part, fmpq(point)) is right
    assert equality.part_equals(scalar(value), part, fmpq(point)) == (right is YES)


@pytest.mark.parametrize("count", [1, 4])
def test_the_primes_can_only_refute(count):
    multiple = int(np.prod(PRIMES[:count], dtype=object))
    assert verdict(multiple, 0, 0) is NO
    assert verdict(Fraction(1, multiple), 0, 0) is NO
    assert verdict(Fraction(1, multiple), 0, fmpq(1, multiple)) is YES


def test_what_vanishes_only_modulo_the_prime_stays_unknown_where_relations_may_hide():
    assert verdict(HIDDEN_ZERO * int(np.prod(PRIMES, dtype=object)), 0, 0) is UNKNOWN


def test_verdicts_come_in_the_order_of_the_questions():
    problem = posed.Given(range(12), 3)
    pairs = [(11, 11), (4, 5), (0, 0), (10, 11), (4, 4), (5, 5), (7, 0)]
    questions = [Question(place, 0, fmpq(point)) for place, point in pairs]
    assert judge(problem, questions) == [Verdict.of(a == b) for a, b in pairs]


def test_a_simpler_problem_answers_for_its_own_column_and_part():
    zeros = posed.Given([0] * 6, 3)
    problem = posed.Given([1 + 1j] * 6, 3, simpler=lambda *key: zeros if key == (2, 1) else None)
    questions = [Question(place, part, fmpq(0)) for place in range(6) for part in (0, 1)]
    assert [q[:2] for q, v in zip(questions, judge(problem, questions)) if v is YES] == [
        (2, 1),
        (5, 1),
    ]


def test_a_proof_out_of_proportion_is_unknown_but_a_rational_one_is_refused():
    def too_long(values):
        problem = posed.Given(values)

        def compute(*arguments):
            raise gv.LimitError("too long")

        problem.compute = compute
        return judge(problem, [Question(0, 0, fmpq(0))])

    assert too_long([sqrt(2)]) == [UNKNOWN]
    with pytest.raises(gv.LimitError):
        too_long([2])


def test_only_irrational_work_has_a_budget_and_the_primes_need_none():
    def verdicts(first):
        problem = posed.Given([first, 0])

        def costly(kernels, *arguments):
            spend(0 if isinstance(kernels.field, gv.GF) else np.inf)
            return posed.Given.compute(problem, kernels, *arguments)

        problem.compute = costly
        return judge(problem, [Question(place, 0, fmpq(0)) for place in (0, 1)])

    assert verdicts(2) == [NO, YES]
    assert verdicts(sqrt(2)) == [NO, UNKNOWN]


def test_scaled_entries_are_judged_through_their_scales():
    problem = rescaled(posed.Given([4, sqrt(2), 0, 1, 0, 0], 2), read_vector("s", ["1/2", sqrt(2)]))
    claims = {
        (0, 2): YES,
        (0, 4): NO,
        (1, 2): YES,
        (1, 0): NO,
        (3, 1): NO,
        (5, 0): YES,
        (2, 0): YES,
    }
    questions = [Question(place, 0, fmpq(point)) for place, point in claims]
    assert judge(problem, questions) == list(claims.values())
    assert judge(problem, questions[1:3]) == [NO, YES]
    imaginary = rescaled(posed.Given([I * sqrt(2)]), read_vector("s", [sqrt(2)]))
    questions = [Question(0, part, fmpq(2)) for part in (0, 1)]
    assert judge(imaginary, questions) == [NO, YES]
    with gv.limits(result_bytes=1):
        assert judge(imaginary, questions) == [UNKNOWN, UNKNOWN]


@pytest.mark.parametrize(
    ("nodes", "error"),
    [
        ([-1, 1], gv.SingularError),
        ([-1, ONE], gv.SingularError),
        ([-pi, pi], gv.SingularError),
        ([-1, 1 + HIDDEN_ZERO], gv.UndecidableError),
        ([-1, 1 + int(np.prod(PRIMES, dtype=object))], None),
        ([-1, pi], None),
    ],
    ids=range(6),
)
def test_singularity_is_decided_exactly(nodes, error):
    problem = inverse_problem(read_system(nodes, basis=gv.bases.powers([0, 2])), "paper")
    for asked in (problem, rescaled(problem, read_vector("scales", [2, 3]))):
        if error is None:
            check_defined(asked)
        else:
            with pytest.raises(error):
                check_defined(asked)


PAIRS = [
    (fmpq(1, 3), "1/3", YES),
    (1 + 2j, 1 - 2j, NO),
    (ONE, 1, YES),
    (ONE, 1 + TINY**30, NO),
    (log(12), 2 * log(2) + log(3), YES),
    (log(sympy.Rational(3, 4)) + log(pi), log(3) - 2 * log(2) + log(pi), YES),
    (sin(1) ** 2 + cos(1) ** 2, 1, YES),
    (HIDDEN_ZERO, 0, UNKNOWN),
    (HIDDEN_ZERO, TINY**7, NO),
    ("(a + 1)^2", "a^2 + 2*a + 1", YES),
    ("a", "b", NO),
]


@pytest.mark.parametrize(("first", "second", "right"), PAIRS, ids=range(len(PAIRS)))
def test_whether_two_numbers_are_equal(first, second, right):
    assert equality.are_equal(scalar(first), scalar(second)) is right
    nodes = read_vector("x", [sqrt(7), second, -9, first, 5 + I * sqrt(2)])
    if right is NO:
        equality.check_distinct(nodes)
    else:
        error = gv.RepeatedNodesError if right is YES else gv.UndecidableError
        with pytest.raises(error, match=r"nodes\[1\] and nodes\[3\]"):
            equality.check_distinct(nodes)


def test_signs_are_proved():
    values = ["1/3", "-1/3", 0, ONE - 1, ONE - 1 + TINY, ONE - 1 - TINY, pi - 4, sqrt(2) - 1]
    assert [equality.sign(scalar(value)) for value in values] == [1, -1, 0, 0, 1, -1, -1, 1]
    with pytest.raises(gv.UndecidableError, match="sign"):
        equality.sign(HIDDEN_ZERO)


@pytest.mark.parametrize(
    ("nodes", "message"),
    [
        (np.array([0.1, 2, 0.1]), r"\[0\] and nodes\[2\] are both 0\.1\."),
        (["1/2", "oo", 3, "1/2"], r"\[0\] and nodes\[3\] are both 1/2\."),
        ([1, "oo", 3.0, 3], r"\[2\] and nodes\[3\] are both 3\."),
        ([0.5, "1/3", "1/3"], r"\[1\] and nodes\[2\] are both 1/3\."),
        ([0.5, 0.5], r"\[0\] and nodes\[1\] are both 0\.5\."),
        ([-0.0, 0.0], r"\[0\] and nodes\[1\] are both 0\."),
    ],
    ids=range(6),
)
def test_repeated_nodes_are_named_as_they_were_given(nodes, message):
    with pytest.raises(gv.RepeatedNodesError, match=message + " To"):
        gv.inverse(nodes)


def test_no_pair_escapes_the_sweep_for_close_nodes():
    """The last node's ball is the widest, and another lies between it and its equal."""
    with pytest.raises(gv.RepeatedNodesError, match=r"nodes\[0\] and nodes\[2\]"):
        equality.check_distinct(read_vector("x", [0, TINY, ONE - 1]))
    with pytest.raises(gv.RepeatedNodesError):  # Both balls are the same single point.
        equality.check_distinct(read_vector("x", [5, sympy.Abs(3 + 4 * I, evaluate=False)]))
    with pytest.raises(gv.BackendError, match="mathieuc"):
        equality.check_distinct(read_vector("x", [1, sympy.mathieuc(1, 1, 1)]))


def test_a_point_is_taken_for_a_node_only_if_it_is_one():
    def among(points, nodes):
        return equality.positions_among(read_vector("z", points), read_vector("x", nodes))

    assert among(np.array([3.0, 1 + 2.0**-52, 1.0]), np.array([1.0, 2, 3])) == {0: 2, 2: 0}
    assert among([sqrt(2), 1 + TINY, 1], [1, sqrt(2)]) == {0: 1, 2: 0}
    assert among([1, TINY, 0, -1, 0.5**0.5], gv.nodes.gauss_lobatto(5)) == {0: 4, 2: 2, 3: 0}
    assert among([1j, -1j + TINY, -1], gv.nodes.roots_of_unity(4)) == {0: 1, 2: 2}
    assert among(gv.nodes.gauss_lobatto(5), [7, 0, 1]) == {2: 1, 4: 2}
    assert among(gv.nodes.chebyshev(2), gv.nodes.gauss_lobatto(5)) == {0: 3, 1: 1}
    assert among([sqrt(2), 1], [1]) == among(np.array([2.0, 1]), [1, "1/3"]) == {1: 0}
    nodes = read_vector("x", gv.nodes.chebyshev(2))
    assert equality.positions_among(nodes, nodes) == {0: 0, 1: 1}


def test_splitting_logarithms_keeps_their_values():
    split = equality._expand_logarithms(sympy.log(sympy.Rational(12, 5)))
    assert split == 2 * sympy.log(2) + sympy.log(3) - sympy.log(5)


def test_an_exception_in_a_product_of_matrices_stays_what_it_is():
    class Spent:
        def __mul__(self, other):
            raise OutOfEffortError

    matrix = np.full((2, 2), Spent())
    with pytest.raises(OutOfEffortError):
        Kernels.matmul(None, matrix, matrix)
