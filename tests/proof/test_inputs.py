"""What `Problem`'s contract promises to a job's author, and through the messages to a user."""

import posed
import pytest
import sympy
from flint import fmpq

import gvan_exact as gv
from gvan_exact.parsing.objects import read_vector
from gvan_exact.posing.asking import ask
from gvan_exact.proof.inputs import Input, Inputs, Role
from gvan_exact.proof.problem import Cost, Problem
from gvan_exact.proof.request import answer
from gvan_exact.proof.results.digits import Digits


class Reciprocals(Problem):
    """1 / (3·(y/3) − 1). It has no nodes, and its author forgot `singular`."""

    def __init__(self, values):
        self.inputs = Inputs(shift=read_vector("shift", [1]), y=Input(values, Role.DATA, "data"))
        self.lines, self.width = len(values), 1

    def compute(self, kernels, lines, given):
        three = kernels.integers([3])
        return (kernels.integers([1]) / (given["y"] / three * three - given["shift"]))[lines, None]

    def arrange(self, table):
        return table[:, 0]

    def cost(self):
        return Cost(self.lines, self.lines)


def reciprocals(data, to=None, digits=None):
    return ask(lambda y: Reciprocals(read_vector("data", y)), to, digits, None, data)


@pytest.mark.parametrize("wanted", [{"to": "float64"}, {"digits": 20}, {"to": "exact"}])
@pytest.mark.parametrize("other", [2, "sqrt(2)", "pi"])
@pytest.mark.parametrize("limits", [{}, {"digits": 40}])
def test_an_unforeseen_division_by_zero_is_no_limit_on_digits(wanted, other, limits):
    with gv.limits(**limits), pytest.raises(gv.SingularError, match="divides by zero"):
        reciprocals([other, 1], **wanted)


def test_a_divisor_that_is_only_tiny_is_not_called_zero():
    (found,) = reciprocals([1 + sympy.pi / 2**9000], digits=10)
    assert abs(found / (2**9000 / sympy.pi).n(30) - 1) < 1e-10


def test_a_first_input_is_not_taken_for_distinct_nodes():
    assert reciprocals([2, 9], to=gv.GF(7)).tolist() == [1, 1]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: gv.partial_fractions([1], [1, 8], to=gv.GF(7)), r"poles\[0\] = 1 and poles\[1\]"),
        (lambda: gv.solve([1, 2], [1, "1/7"], to=gv.GF(7)), "in rhs, 1/7 has a denominator"),
        (lambda: gv.interpolate([1, 2], [1, 3], "t", digits=5), "^at holds symbols"),
        (lambda: gv.lstsq([1, 2, 3], [1, "y", 2], 2, digits=5), "^rhs holds symbols"),
        (lambda: gv.fit([1, 2], [1, 2], 1, weights=[1, "w"], digits=5), "^weights holds"),
        (lambda: gv.inverse([1, 2], basis=gv.bases.jacobi("a", 1), digits=5), "^basis holds"),
        (lambda: gv.poisson_binomial(["p"], to="float64"), "^probabilities holds"),
    ],
)
def test_a_message_names_the_argument(call, message):
    with pytest.raises(gv.GvanError, match=message):
        call()


def test_the_result_type_is_told_what_is_undecided():
    class Listening(Digits):
        def store_undecided(self, slot, point, ball):
            told.append((slot, point, ball.contains(0) and ball.rad() > 0))

    told, hidden_zero = [], sympy.atan(2) + sympy.atan(3) - 3 * sympy.pi / 4
    answer(posed.Given([1, hidden_zero, 0]), Listening(5))
    assert told == [(1, fmpq(0), True)]
