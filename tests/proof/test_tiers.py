"""What every `Tier` must obey, and how the last one ends its search."""

import copy
import functools
import re
from fractions import Fraction

import numpy as np
import oracles
import posed
import pytest
import sympy

import gvan_exact as gv
from gvan_exact.fields.effort import spend
from gvan_exact.jobs.inverse import Inverse
from gvan_exact.kernels import words
from gvan_exact.parsing.objects import read_vector
from gvan_exact.posing.normal_equations import Fit
from gvan_exact.posing.observations import read_observations
from gvan_exact.proof.batch import Batch
from gvan_exact.proof.inputs import Inputs
from gvan_exact.proof.problem import Problem
from gvan_exact.proof.request import answer
from gvan_exact.proof.result_type import HOLDS_ZERO, OPEN, SETTLED
from gvan_exact.proof.results.digits import Digits
from gvan_exact.proof.results.floats import RoundedFloats
from gvan_exact.proof.symmetry import Twin
from gvan_exact.proof.tiers import TIERS, balls
from gvan_exact.proof.tiers.dense import DenseTier
from gvan_exact.proof.tiers.formula import FormulaTier
from gvan_exact.proof.tiers.moments import MomentTier
from gvan_exact.proof.tiers.rationals import RationalTier
from gvan_exact.proof.tiers.zeros import KnownZeroTier
from gvan_exact.systems.rescaled import rescaled
from gvan_exact.systems.system import read_system
from gvan_exact.values.doubles import Stack, as_doubles

every_tier = pytest.mark.parametrize("tier", TIERS, ids=lambda tier: type(tier).__name__)
HIDDEN_ZERO = sympy.sin(1) ** 2 + sympy.cos(1) ** 2 - 1
TINY = Fraction(1, 2**3000)


@pytest.fixture(autouse=True)
def small_problems_reach_the_dense_tier(monkeypatch):
    (dense,) = (tier for tier in TIERS if isinstance(tier, DenseTier))
    monkeypatch.setattr(dense, "fewest_operations", 0)


@functools.cache
def rational_problems():
    """All that declare a shortcut for some tier, and two more of each class."""
    # Complex zeros of long doubles: the words leave them to the tier of known zeros.
    chosen = [Inverse(read_system([0.1 + 0.3j, 0.1 - 0.3j, 0.7]), "increasing")]
    chosen.append(
        Fit(
            read_observations(range(-5, 6), [1, *[0.1] * 9, 1], None, 2, None, "raise"),
            "increasing",
        )
    )
    # Many columns go to the dense tier, which leaves the constant one's zeros to exact sums.
    x = np.arange(12.0) / 10
    columns = np.column_stack([x**0, *(np.sin(k * x) for k in range(1, 5))])
    chosen.append(Fit(read_observations(x, columns, None, 1, "monomial", "raise"), "increasing"))
    for found in posed.problems().values():
        rational = list(filter(posed.is_rational, found))
        declaring = [p for p in rational if p.shortcuts().words or p.shortcuts().moments]
        dense = [p for p in rational if p.shortcuts().dense]
        chosen += dict.fromkeys(declaring + dense[:8] + rational[:2])
    return chosen


@functools.cache
def of_three_sets(problem):
    """The same, with each input that is doubles given once for each of three node sets."""

    def stacked(numbers):
        row = as_doubles(numbers)
        return (
            numbers if row is None else Stack(row, np.stack([row] * 3), numbers.origin, row.shape)
        )

    twin, inputs = copy.copy(problem), problem.inputs.by_name
    twin.inputs = Inputs(**{k: z._replace(numbers=stacked(z.numbers)) for k, z in inputs.items()})
    return twin if any(isinstance(numbers, Stack) for numbers in twin.inputs) else problem


def decide(tiers, problem, result):
    """The status of each slot once they have had their turns."""
    batch = Batch(problem, (3,) * any(isinstance(z, Stack) for z in problem.inputs))
    result.start(batch)
    is_done = any(tier.decide(batch, result) for tier in tiers)
    if is_done and result._status is None:  # A tier that fills the whole table need not mark it.
        return np.full(result.shape, SETTLED)
    assert is_done == (result.status == SETTLED).all() or not tiers
    return result.status.copy()


@every_tier
@pytest.mark.parametrize("dtype", ["float64", "float32"])
def test_what_it_settles_is_right_alone_and_after_the_tiers_before_it(tier, dtype):
    before, gained = TIERS[: TIERS.index(tier)], 0
    for alone in rational_problems():
        problem = of_three_sets(alone) if type(tier) is FormulaTier else alone
        earlier = decide(before, problem, RoundedFloats(dtype))
        for tiers in ([tier], [*before, tier]):
            status = decide(tiers, problem, result := RoundedFloats(dtype))
            found = result.rounded.reshape(result.shape)
            truth = np.broadcast_to(posed.truth(alone)[..., : result.parts], result.shape)
            oracles.assert_rounded(found[status == SETTLED], truth[status == SETTLED], dtype)
            assert not found[status == HOLDS_ZERO].any()
        assert (status[earlier == SETTLED] == SETTLED).all()
        gained += (status == SETTLED).sum() - (earlier == SETTLED).sum()
    assert gained or words.in_use is None


@every_tier
def test_it_serves_or_declines_a_result_in_digits(tier):
    tables = [p for p in rational_problems() if type(p).finish is Problem.finish]
    for problem in tables[::6]:
        result = Digits(20)
        assert (decide([tier, TIERS[-1]], problem, result) == SETTLED).all()
        truth = np.frompyfunc(lambda *parts: parts, 2, 1)(*np.moveaxis(posed.truth(problem), 2, 0))
        found, right = result.deliver(Batch(problem)), problem.arrange(truth)
        for pair in [(found, right)] if isinstance(right, np.ndarray) else zip(found, right):
            oracles.assert_digits(*pair, 20)


@pytest.mark.parametrize("dtype", ["float64", "float32"])
def test_zeros_and_ties_on_short_nodes_need_no_balls(dtype, monkeypatch):
    if words.in_use is not None:
        monkeypatch.setattr(balls, "BallPasses", None)
    x = np.array([[1.0, 2, 4, 7], [-3, 1, 2, 6], [-3, -1, 1, 3]])
    oracles.assert_rounded(gv.inverse(x, axis=-1, to=dtype), list(map(oracles.inverse, x)), dtype)
    z = [1 + 2j, 1 - 2j, 3, -1 + 1j, -1 - 1j]
    oracles.assert_rounded(gv.inverse(z, to=dtype), oracles.inverse(z), dtype)
    oracles.assert_rounded(gv.inverse(x[2] + 0j, to=dtype), oracles.inverse(x[2]), dtype)
    tie = 1 + Fraction(1, 2 ** oracles.FLOAT_TYPES[dtype][0])
    y = [[1, 3], [float(tie - 1), 3], [0, 3]]
    truth = oracles.inverse([0, 3, 6]) @ np.array(list(map(oracles.column, y)))
    oracles.assert_rounded(gv.solve([0.0, 3, 6], y, to=dtype), truth, dtype)


@pytest.mark.parametrize("turn", [1, 1 + 2j])
def test_short_rationals_settle_what_is_left_open_and_nothing_else(turn):
    values = np.array([0.1, 7]) * turn
    result, batch = RoundedFloats("float64"), Batch(posed.Given(values))
    result.start(batch)
    result.has_adopted, result.status[0, 0] = True, SETTLED
    assert RationalTier().decide(batch, result)
    assert result.deliver(batch)[:, 0].tolist() == [0, values[1]]


def test_what_the_words_cannot_settle_goes_on_to_the_next_tiers():
    x = np.array([[1.0, 2, 4], [2.0**-1030, 0.1, 0.7]])
    oracles.assert_rounded(gv.inverse(x, axis=-1), list(map(oracles.inverse, x)))


def test_a_fit_of_doubles_is_settled_from_its_moments(monkeypatch):
    if words.in_use is not None:
        monkeypatch.setattr(balls, "BallPasses", None)
    x, y, w = np.random.default_rng(0).uniform(1, 2, (3, 14))
    for nodes, degree, weights in ((x, 2, None), (x, 8, w), (x + 1j * w, 1, None)):
        truth = gv.fit(nodes, y, degree, weights=weights, to="exact")
        oracles.assert_rounded(gv.fit(nodes, y, degree, weights=weights), truth)


@pytest.mark.parametrize(
    ("x", "y", "weights"),
    [
        ([0.5, Fraction(1, 3), 2], [1.0, 2, 5], None),
        ([0.5, 1, 2], [1.0, Fraction(1, 3), 5], None),
        ([0.5, 1, 2], [1.0, 2, 5], [1, Fraction(1, 3), 1]),
        ([1e-300, 1, 1e300], [1e300, 2, 1e-300], None),
        ([0.1, 0.2, 0.4], [0.1, 0.2, 0.4], None),
        ([0.1, 0.2, 0.4], [[1.0, 2], [3, 5], [4, 9]], [1e-60, 1, 1e-60]),
        ([0.1, 0.2, 0.4], [1.0, 3, 4], [1e-60, 1, 1e-60]),
    ],
    ids=["nodes", "values", "weights", "range", "a true zero", "columns", "conditioning"],
)
def test_a_fit_that_its_moments_cannot_settle_is_passed_on(x, y, weights):
    truth = gv.fit(x, y, 1, weights=weights, to="exact")
    oracles.assert_rounded(gv.fit(x, y, 1, weights=weights), truth)
    oracles.assert_digits(gv.fit(x, y, 1, weights=weights, digits=70), truth, 70)


def test_scaled_columns_are_enclosed_with_their_scales():
    problem = rescaled(posed.Given([1, 2, 3, 4], 2), read_vector("scales", [5, "1/2"]))
    assert answer(problem, RoundedFloats("float64")).tolist() == [[5, 1], [15, 2]]


def test_the_moments_serve_only_while_the_words_are_on(monkeypatch):
    batch, result = Batch(posed.Given([1.0], moments=object())), RoundedFloats("float64")
    monkeypatch.setattr(words, "in_use", None)
    result.start(batch)
    assert not MomentTier().decide(batch, result)


def test_an_error_names_its_node_set():
    nodes = np.array([[[1.0, 2], [1, 3]], [[2, -2], [3, 4]]])
    with pytest.raises(gv.SingularError, match=r"^node set 1, 0: the matrix"):
        gv.inverse(nodes, basis=gv.bases.powers([0, 2]), axis=-1)
    with pytest.raises(gv.SingularError, match=r"^the matrix"):
        gv.inverse(nodes[1, 0], basis=gv.bases.powers([0, 2]))


def test_a_declared_zero_is_used_only_where_a_ball_agrees():
    problem = posed.Given([0, 1, 0, 1j], 2, zeros=lambda line: [np.ones((2, 2), bool), None][line])
    result, batch = RoundedFloats("float64"), Batch(problem)
    result.start(batch)
    result.status[0, :, 0] = HOLDS_ZERO
    assert not KnownZeroTier().decide(batch, result)
    assert result.status[0, ..., 0].tolist() == [[SETTLED, OPEN], [HOLDS_ZERO, OPEN]]


def test_a_false_claim_of_a_zero_does_not_replace_a_ball_that_is_only_wide():
    problem = posed.Given([1], cancelled=500, zeros=lambda line: np.ones((1, 2), bool))
    oracles.assert_digits(answer(problem, Digits(1000)), [1], 1000)


def test_a_problem_does_not_inherit_its_parents_claims():
    class Child(posed.Given):
        pass

    class Declaring(Child):
        shortcuts = posed.Given.shortcuts

    assert not any(Child([1], is_linear_in_data=True).shortcuts())
    assert Declaring([1], is_linear_in_data=True).shortcuts().is_linear_in_data


def test_a_declared_zero_needs_one_pass_and_no_judge(monkeypatch):
    monkeypatch.setattr(balls, "judge", None)
    mask = np.array([[False, True], [True, False]])
    problem = posed.Given([1, 1j], 2, cancelled=1, zeros=lambda line: mask)
    oracles.assert_digits(answer(problem, Digits(5)), [1, 1j], 5)
    assert len(problem.passes) == 1


@pytest.mark.parametrize("mirrored", [False, True])
@pytest.mark.parametrize("quarter_turns", range(4))
def test_a_twin_is_copied_with_its_turns(quarter_turns, mirrored):
    source = np.array([1 + 2j, 3 + 4j, 5 + 6j, 7 + 8j, 9j])
    twin = (source.conj() if mirrored else source) * np.array([1, -1j, -1, 1j])[
        quarter_turns * np.arange(5) % 4
    ]
    truth = [11] * 5 + [*source, *twin]
    problem = posed.Given(truth, 5, twins=lambda: {2: Twin(1, quarter_turns, mirrored)})
    oracles.assert_digits(answer(problem, Digits(5)), truth, 5)
    assert [lines for _, lines in problem.passes] == [[0, 1]]


def test_only_the_lines_in_doubt_are_computed_again():
    truth = [1, 1, TINY, 1] + [1] * 3000
    problem = posed.Given(truth, 2, cancelled=1)
    oracles.assert_digits(answer(problem, Digits(5)), truth, 5)
    assert len(problem.passes) > 2 and all(lines == [1] for _, lines in problem.passes[1:])


@pytest.mark.parametrize("cancelled", [100, 1000])
def test_a_known_loss_is_made_up_in_one_step(cancelled):
    problem = posed.Given([1], cancelled=cancelled)
    oracles.assert_digits(answer(problem, Digits(1000)), [1], 1000)
    (first, _), (second, _) = problem.passes
    assert second in range(first * 5 // 4, first + 1000)


def test_the_judge_is_asked_once_and_only_after_a_second_pass(monkeypatch):
    problem, asked, judge = posed.Given([TINY, 0], cancelled=1), [], balls.judge

    def counted(problem, questions):
        asked.append((len(problem.passes), len(questions)))
        return judge(problem, questions)

    monkeypatch.setattr(balls, "judge", counted)
    oracles.assert_digits(answer(problem, Digits(5)), [TINY, 0], 5)
    assert asked == [(2, 2)]


def test_a_refuted_zero_may_turn_out_to_be_a_tie():
    tie = Fraction(2**53 + 1, 2**1000)
    oracles.assert_rounded(answer(posed.Given([tie], cancelled=1), RoundedFloats("float64")), [tie])


def _given_up(values, result, **options):
    problem = posed.Given(values, **options)
    with pytest.warns(gv.UndecidedWarning) as caught:
        found = answer(problem, result)
    (warning,) = caught
    bound = Fraction(re.search(r"difference is (\S+)", str(warning.message))[1])
    return found, bound, str(warning.message), problem.passes[-1][0]


def test_an_undecidable_zero_is_given_up_late_and_with_a_true_bound():
    values = [HIDDEN_ZERO / 2**500, 1, HIDDEN_ZERO]
    found, bound, message, bits = _given_up(values, Digits(5))
    assert list(found) == [0, 1, 0] and "tie" not in message
    assert bits >= 8192
    largest = max(map(abs, posed.ends(posed.balls(posed.Given(values), bits)[2, 0, 0])))
    assert largest <= bound <= 4 * largest


def test_an_undecidable_tie_says_so():
    tie = HIDDEN_ZERO + 1 + sympy.Rational(3, 2**53)
    found, bound, message, _ = _given_up([tie], RoundedFloats("float64"))
    assert found[0, 0] == 1 + 2.0**-51 and bound < TINY and "tie" in message


@pytest.mark.parametrize(
    ("small", "digits"),
    [(sympy.exp(-5000), 5), (sympy.Rational(1, 2**20000), 5), (sympy.exp(-16000), 2000)],
    ids=["the least patience", "the digits of the input", "the digits asked for"],
)
def test_a_small_number_beside_an_undecidable_zero_is_still_found(small, digits):
    assert answer(posed.Given([HIDDEN_ZERO + small]), Digits(digits))[0] > 0


def test_a_ball_is_called_zero_only_once_it_is_small():
    *_, bits = _given_up([HIDDEN_ZERO], Digits(30))
    _, bound, _, _ = _given_up([HIDDEN_ZERO], Digits(30), cancelled=bits - 20)
    assert bound < 1e-30


def test_a_refuted_zero_is_never_given_up():
    tiny = Fraction(1, 2**40_000)
    oracles.assert_digits(answer(posed.Given([tiny], cancelled=1), Digits(5)), [tiny], 5)


def test_the_limits_bind_each_pass():
    problem = posed.Given([1, 2, 3], cancelled=100_000)
    with gv.limits(result_bytes=5000), pytest.raises(gv.LimitError, match="bit balls") as caught:
        answer(problem, Digits(5))
    assert f" is {4 * 3 * (2 * problem.passes[-1][0] // 8):,}," in str(caught.value)
    with gv.limits(operations=2), pytest.raises(gv.LimitError, match="operations"):
        answer(posed.Given([1, 2, 3]), Digits(5))


@pytest.mark.parametrize("gap", [TINY, sympy.sqrt(2) / 2**3000], ids=["rational", "algebraic"])
def test_a_nearly_singular_matrix_is_not_singular(gap):
    found = gv.inverse(
        [Fraction(-1, 3), Fraction(1, 3) + gap], basis=gv.bases.powers([0, 2]), digits=5
    )
    assert found[1, 1] > 2**2999


def test_one_node_set_along_an_axis():
    assert gv.inverse([[0.0, 2.0]], axis=1).tolist() == [[[1, 0], [-0.5, 0.5]]]


def test_falling_coefficients_are_found_by_precision_alone(monkeypatch):
    monkeypatch.setattr(balls, "judge", None)
    x = gv.nodes.chebyshev(150)
    last = gv.solve(x, list(map(sympy.exp, x)), digits=5)[149]
    assert float(last * int(sympy.factorial(149))) == pytest.approx(1, rel=0.01)


@pytest.mark.parametrize(("small", "is_proved"), [(sympy.exp(-3000), False), (0, True)])
def test_a_costly_proof_waits_until_precision_has_failed(small, is_proved):
    problem, budgets = posed.Given([sympy.sqrt(2), small], cancelled=1), []

    def costly(kernels, *arguments):
        if not isinstance(kernels, balls.BallKernels):
            budgets.append(False)
            spend(5e8)  # A quarter of the budget.
            budgets[-1] = True
        return posed.Given.compute(problem, kernels, *arguments)

    problem.compute = costly
    assert (answer(problem, Digits(5))[1] == 0) == is_proved
    assert budgets.count(False) == 1 and any(budgets) == is_proved
