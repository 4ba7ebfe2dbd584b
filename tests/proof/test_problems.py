"""What every `Problem` must obey. A new one is found by its class, and posed by the campaign."""

import numpy as np
import posed
import pytest
from flint import arb, fmpq

import gvan_exact as gv
from gvan_exact.kernels.affine import Affine, AffineKernels
from gvan_exact.kernels.exact import kernels_for
from gvan_exact.kernels.moments import RawBalls
from gvan_exact.proof.problem import NO_SHORTCUTS, Analytic, Problem, Question, Shortcuts, table_of
from gvan_exact.support.verdict import Verdict
from gvan_exact.values.numbers import Numbers, object_array, turn
from gvan_exact.values.precision import working_precision
from gvan_exact.values.scalars import from_parts, parts

every_class = pytest.mark.parametrize("kind", list(posed.classes()), ids=lambda c: c.__name__)
CLOSE = 400  # Bits of the enclosure that stands in for an irrational answer.


def examples(kind, most=None):
    found = posed.problems().get(kind, [])
    return found if most is None or len(found) <= most else found[: most - 3] + found[-3:]


def everything():
    return [problem for found in posed.problems().values() for problem in found]


def declaring(name):
    found = [(p, getattr(p.shortcuts(), name)) for p in everything()]
    return [(problem, claim) for problem, claim in found if claim]


@every_class
def test_it_is_posed_by_a_job_of_the_campaign(kind):
    assert any(issubclass(other, kind) for other in posed.problems())


@every_class
def test_its_balls_hold_the_answer_from_two_bits_up(kind):
    for problem in examples(kind, 8):
        is_rational = posed.is_rational(problem)
        right = posed.truth(problem) if is_rational else posed.balls(problem, CLOSE)
        for bits in (2, 3, 5, 9, 17, 33, 70):
            for ball, value in zip(posed.balls(problem, bits).flat, right.flat, strict=True):
                assert posed.holds(ball, value) if is_rational else ball.overlaps(value)


@every_class
def test_its_formula_runs_on_uncertain_input(kind):
    """The true input is a corner, where every unknown is −1."""
    radius = arb(2) ** -40
    for problem in filter(posed.is_rational, examples(kind, 4)):
        with working_precision(200):
            kernels = AffineKernels(200, problem.inputs.is_real)
            given = {
                name: object_array(Affine(z + radius, {(k % 3,): radius}) for k, z in enumerate(x))
                for name, x in problem.inputs.loaded(kernels.load).items()
            }
            found = [
                z.ball() if type(z) is Affine else z for z in table_of(problem, kernels, given).flat
            ]
        balls = (part for z in found for part in (z.real, z.imag))
        assert all(map(posed.holds, balls, posed.truth(problem).flat))


@every_class
def test_lines_computed_apart_agree(kind):
    for problem in examples(kind, 8):
        whole, last = posed.balls(problem, 150), problem.lines - 1
        assert whole.shape == (problem.lines, problem.width, 2)
        for lines in ([0], [last], list(range(last % 2, problem.lines, 2))):
            pairs = zip(posed.balls(problem, 150, lines).flat, whole[lines].flat, strict=True)
            assert all(apart.overlaps(together) for apart, together in pairs)


@every_class
def test_arranging_only_picks_entries(kind):
    for problem in examples(kind):
        table = np.array([[object() for _ in range(problem.width)] for _ in range(problem.lines)])
        arranged = problem.arrange(table)
        pieces = [arranged] if isinstance(arranged, np.ndarray) else arranged
        assert {entry for piece in pieces for entry in piece.flat} <= set(table.flat)


def test_conjugating_the_inputs_conjugates_the_answer():
    found = [p for p in everything() if posed.is_rational(p) and not p.inputs.is_real]
    assert len(found) > 20
    for problem in found:
        mirrored = posed.exact_table(
            problem, **{name: problem.inputs[name].conjugate() for name in problem.inputs.by_name}
        )
        assert (mirrored == posed.truth(problem) * [1, -1]).all()


def test_a_problem_that_is_never_complex_has_no_imaginary_part():
    for problem in everything():
        is_real = not problem.may_be_complex or problem.inputs.is_real
        if is_real and not problem.is_always_complex:
            assert all(ball.contains(0) for ball in posed.balls(problem, 90)[..., 1].flat)


def test_an_analytic_problem_confirms_no_false_zero_and_denies_no_true_one():
    for kind in filter(lambda kind: issubclass(kind, Analytic), posed.classes()):
        for problem in examples(kind, 4):
            if any(isinstance(numbers, RawBalls) for numbers in problem.inputs):
                continue  # It is posed for one pass on balls, and never judged.
            balls = posed.balls(problem, CLOSE)[..., 0].ravel()[:6]
            verdicts = problem.judge([Question(k, 0, fmpq(0)) for k in range(len(balls))])
            for ball, verdict in zip(balls, verdicts, strict=True):
                assert verdict is not Verdict.YES or ball.contains(0)
                assert verdict is not Verdict.NO or not ball.is_zero()


def test_no_shortcut_is_inherited():
    assert not any(NO_SHORTCUTS)
    for kind in posed.classes():
        assert kind.shortcuts is Problem.shortcuts or kind.shortcuts.__qualname__.startswith(
            kind.__name__ + "."
        )


def test_every_kind_of_shortcut_is_tested():
    """`words`, `moments` and `dense` are claims of a tier, so the tiers' suite holds them."""
    tested = {name.removeprefix("test_declared_") for name in globals()}
    assert set(Shortcuts._fields) - tested == {"words", "moments", "dense"}


def test_declared_zeros():
    claimed = 0
    for problem, zeros in declaring("zeros"):
        is_rational = posed.is_rational(problem)
        table = posed.truth(problem) if is_rational else posed.balls(problem, CLOSE)
        for line in range(problem.lines):
            if (mask := zeros(line)) is not None:
                assert all(z == 0 if is_rational else z.contains(0) for z in table[line][mask])
                claimed += mask[:, 0].sum()
    assert claimed > 20


def test_declared_twins():
    seen = set()
    for problem, twins in declaring("twins"):
        is_rational, found = posed.is_rational(problem), twins()
        table = posed.truth(problem) if is_rational else posed.balls(problem, CLOSE)
        for line, (source, quarter_turns, mirrored) in found.items():
            assert source not in found
            seen.add((quarter_turns, mirrored))
            for j, entry in enumerate(table[source]):
                for z, w in zip(turn(*entry, -quarter_turns * j % 4, mirrored), table[line, j]):
                    assert z == w if is_rational else z.overlaps(w)
    assert len(seen) >= 4


def test_declared_simpler():
    compared = 0
    for problem, simpler in declaring("simpler"):
        for column, part in np.ndindex(problem.width, 2):
            if posed.is_rational(problem) and (other := simpler(column, part)):
                place = slice(None), column, part
                assert (posed.truth(other)[place] == posed.truth(problem)[place]).all()
                compared += 1
    assert compared > 10


def test_declared_word_prime():
    field = gv.GF(2**62 - 57)
    found = [pair for pair in declaring("word_prime") if posed.is_rational(pair[0])]
    found = [pair for pair in found if pair[0].inputs.is_real]
    assert found
    for problem, in_words in found:
        kernels, given = kernels_for(field), problem.inputs.named(field._load(*problem.inputs))
        table = table_of(problem, kernels, given)
        assert list(map(int, in_words(kernels, given).flat)) == list(map(int, table.flat))


def test_declared_is_linear_in_data():
    found = [p for p, _ in declaring("is_linear_in_data") if posed.is_rational(p)]
    assert found
    for problem in found:
        name = problem.inputs.data
        data = problem.inputs[name]
        step = [fmpq(k * k + 1) for k in range(len(data))]
        mixed = (from_parts(3 * a + s, 3 * b) for (a, b), s in zip(map(parts, data.values), step))
        first, second = (posed.exact_table(problem, **{name: Numbers(y)}) for y in (mixed, step))
        assert (first == 3 * posed.truth(problem) + second).all()
