"""What every `ResultType` must obey, and each test by which one calls a ball tight enough."""

import warnings
from fractions import Fraction
from functools import partial

import mpmath
import numpy as np
import oracles
import posed
import pytest
import sympy
from flint import arb, fmpq
from mpmath.libmp import mpf_neg

import gvan_exact as gv
from gvan_exact.jobs.cond import FloatOrMpf
from gvan_exact.proof.batch import Batch
from gvan_exact.proof.request import RESULT_TYPES, answer
from gvan_exact.proof.result_type import Enclosed, ResultType
from gvan_exact.proof.results.digits import Digits
from gvan_exact.proof.results.enclosures import Enclosures
from gvan_exact.proof.results.exact import Exact
from gvan_exact.proof.results.expansions import Expansion, Expansions
from gvan_exact.proof.results.finite import Finite
from gvan_exact.proof.results.floats import RoundedFloats
from gvan_exact.proof.symmetry import Twin
from gvan_exact.values.precision import working_precision
from gvan_exact.values.rounding import Doubt

PRIME = 2**61 - 1
TWO = Fraction(2)


def assert_reduced(result, truth):
    right = [z.numerator * pow(z.denominator, -1, PRIME) % PRIME for z in truth]
    assert oracles.entries(result) == right


def assert_expanded(result, truth):
    oracles.assert_rounded(result.rounded, truth)
    pieces = zip(result.head.flat, result.tail.flat, result.exponent.flat)
    right = [part for z in oracles.exact_pairs(truth) for part in z[: result.head.shape[-1]]]
    for (head, tail, exponent), part in zip(pieces, right, strict=True):
        found = (Fraction(head) + Fraction(tail)) * TWO ** int(exponent)
        assert abs(found - part) <= abs(part) / 2**100


def assert_enclosed(result, truth, digits):
    balls = result.entries() if hasattr(result, "entries") else [result]
    found = [part for z in balls for part in (z.real, z.imag)]
    right = [part for z in oracles.exact_pairs(truth) for part in z]
    for (low, high), part in zip(map(posed.ends, found), right, strict=True):
        assert low <= part <= high
        assert (high - low) * 10**digits <= abs(part or 1)


# Each way to make one, its promise, and the format whose boundaries are hardest for it.
KINDS = {
    "float64": (partial(RoundedFloats, "float64"), oracles.assert_rounded, "float64"),
    "float32": (
        partial(RoundedFloats, "float32"),
        partial(oracles.assert_rounded, dtype="float32"),
        "float32",
    ),
    "3 digits": (partial(Digits, 3), partial(oracles.assert_digits, digits=25), "float64"),
    "22 digits": (partial(Digits, 22), partial(oracles.assert_digits, digits=31), "float64"),
    "balls": (partial(Enclosures, 22), partial(assert_enclosed, digits=22), "float64"),
    "expansions": (Expansions, assert_expanded, "float64"),
    "exact": (Exact, oracles.assert_exact, None),
    "finite": (partial(Finite, gv.GF(PRIME)), assert_reduced, None),
}
every_kind = pytest.mark.parametrize("kind", KINDS)
every_enclosed = pytest.mark.parametrize("kind", [name for name in KINDS if KINDS[name][2]])
pytestmark = pytest.mark.filterwarnings("ignore::gvan_exact.RangeWarning")


def started(kind, count):
    result, batch = KINDS[kind][0](), Batch(posed.Given([1] * count))
    result.start(batch)
    assert not result.status.any()
    return result, batch


def test_the_suite_covers_every_result_type():
    def concrete(parent):
        for child in parent.__subclasses__():
            if child.__module__.startswith("gvan_exact.") and not child.__abstractmethods__:
                yield child
            yield from concrete(child)

    tested = {type(make()) for make, *_ in KINDS.values()}
    assert tested >= {type(make()) for make in RESULT_TYPES.values()}
    for other in set(concrete(ResultType)) - tested:  # It may only hand the numbers over otherwise.
        assert other.__base__ in tested
        assert not Enclosed.__abstractmethods__ & set(vars(other)) - {"deliver", "check_size"}
    assert all(isinstance(make(), Enclosed) == bool(dtype) for make, _, dtype in KINDS.values())


@every_kind
def test_it_keeps_its_promise_on_zeros_ties_and_extremes(kind):
    make, promise, dtype = KINDS[kind]
    truth = [Fraction(1, 3), *(point for point, _ in posed.boundaries(dtype or "float32"))]
    promise(answer(posed.Given(truth, cancelled=1), make()), truth)


@pytest.mark.parametrize("kind", [name for name in KINDS if name != "finite"])
def test_the_parts_of_a_complex_entry_are_each_right(kind):
    make, promise, _ = KINDS[kind]
    truth = [1 + 2j, 3, -5j, 2.0**-80 + 1j, 0, 7 - 2.0**-90 * 1j]
    found = answer(posed.Given(truth, 3, cancelled=1), make())
    promise(found, truth)
    assert np.shape(found.rounded if kind == "expansions" else found.tolist()) == (2, 3)


@every_kind
def test_it_gives_scalars_and_several_pieces_as_the_problem_arranges_them(kind):
    make, promise, _ = KINDS[kind]
    problem = posed.Given([Fraction(2, 7), 5, 9])
    problem.arrange = lambda table: (table[0].reshape(()), table[:0:-1, 0])
    scalar, vector = found = answer(problem, make())
    assert type(found) is tuple
    assert np.shape(scalar.rounded if kind == "expansions" else scalar) == ()
    promise(scalar, [Fraction(2, 7)])
    promise(vector, [Fraction(9), Fraction(5)])


@every_kind
def test_it_refuses_a_result_past_the_limit_before_any_work(kind):
    problem = posed.Given(range(1, 101))
    problem.compute = None
    with gv.limits(result_bytes=500), pytest.raises(gv.LimitError, match="result"):
        answer(problem, KINDS[kind][0]())


@pytest.mark.parametrize(
    ("call", "size"),
    [
        (lambda: gv.inverse(np.arange(100.0).reshape(25, 4), axis=-1), 25 * 16 * 16),
        (lambda: gv.inverse([1, 2, 3], to=gv.GF(7)), 9 * 16),
        (lambda: gv.inverse([1, 2, 3], to=gv.GF(2**89 - 1)), 9 * (120 + 89 // 8)),
        (lambda: gv.inverse([1, 2**7998]), 4 * (120 + 2 * 8000 // 8)),
        (lambda: gv.matrix(range(1, 11), digits=1000), 100 * (120 + 4000 // 8)),
        (lambda: gv.matrix([1j, *range(9)], digits=1000), 100 * (120 + 8000 // 8)),
    ],
    ids=range(6),
)
def test_the_size_that_is_held_against_the_limit(call, size):
    with (
        gv.limits(result_bytes=size - 1),
        pytest.raises(gv.LimitError, match=f"bytes is {size:,},"),
    ):
        call()


@every_enclosed
@pytest.mark.parametrize("quickly", [True, False])
def test_a_ball_is_kept_only_if_the_promise_holds_at_both_its_ends(kind, quickly):
    _, promise, dtype = KINDS[kind]
    balls = [*posed.balls_near_boundaries(dtype), arb.nan(), arb(0, "inf")]
    result, batch = started(kind, len(balls))
    slots = np.arange(len(balls))[::-1]
    with working_precision(result.bits + 80), np.errstate(all="raise"):
        left = result.store_all(slots, balls).tolist()
        if not quickly:
            doubts = {k: result.store(int(slots[k]), balls[k]) for k in left}
            left = [k for k in left if doubts[k] is not None]
            for k in left:  # A ball that holds zero must say so, or its search would never end.
                holds_zero = balls[k].is_finite() and balls[k].contains(0)
                assert (doubts[k] == Doubt(fmpq(0))) == holds_zero
                assert holds_zero or doubts[k].point or balls[k].rel_accuracy_bits() < result.bits
    kept = sorted(set(range(len(balls))) - set(left))
    assert len(kept) > 100
    batch.first.arrange = lambda table: table[slots[kept], 0]
    found = result.deliver(batch)
    for side in (0, 1):
        promise(found, [posed.ends(balls[k])[side] for k in kept])


@every_enclosed
def test_what_is_known_exactly_is_stored_as_the_promise_says(kind):
    truth = [Fraction(0), Fraction(1), Fraction(2**53 + 1, 2**60), -(TWO**900) - TWO**847]
    result, batch = started(kind, len(truth))
    for slot, value in enumerate(truth):
        result.store_exact(slot, fmpq(*value.as_integer_ratio()))
    KINDS[kind][1](result.deliver(batch), truth)


@every_enclosed
def test_a_copy_is_as_good_as_its_source_and_zero_has_no_sign(kind):
    truth = [Fraction(-1, 3), Fraction(0), TWO**-1200 / 3, TWO**1200 / 7]
    result, batch = started(kind, 12)
    with working_precision(300):
        balls = [arb(fmpq(*value.as_integer_ratio())) for value in truth]
        for k in result.store_all(np.arange(4), balls).tolist():
            assert result.store(k, balls[k]) is None
    result.copy(np.arange(4, 12), np.tile(np.arange(4), 2), np.arange(8) >= 4)
    found = result.deliver(batch)
    KINDS[kind][1](found, truth * 2 + [-value for value in truth])
    if isinstance(result, Digits):  # mpmath compares its inner forms, which must be canonical.
        assert [z._mpf_ for z in found][8:] == [mpf_neg(z._mpf_) for z in found][:4]


@pytest.mark.parametrize("kind", ["float64", "expansions"])
def test_what_is_far_from_a_boundary_passes_the_quick_test(kind):
    result, _ = started(kind, 50)
    with working_precision(result.bits + 4):
        balls = [arb(fmpq(k - 25, 101) * 10**k + 1) / 7 for k in range(50)]
        assert not result.store_all(np.arange(50), balls).size


def test_the_warning_counts_what_left_the_range_even_in_copies():
    result, batch = started("float32", 5)
    for slot, value in enumerate([fmpq(2**200), fmpq(1, 2**200), fmpq(0)]):
        result.store_exact(slot, value)
    result.copy(np.array([3, 4]), np.array([1, 2]), np.array([True, True]))
    with pytest.warns(gv.RangeWarning, match=r"^1 value\(s\) overflow and 2 nonzero .* float32"):
        result.deliver(batch)
    with warnings.catch_warnings(action="error"):
        answer(posed.Given([0, 1]), RoundedFloats("float32"))


@pytest.mark.parametrize("digits", [1, 30, 200])
def test_a_short_binary_fraction_comes_back_as_itself(digits):
    truth = [Fraction(1, 2), Fraction(-3, 8), Fraction(5), Fraction(1), Fraction(-7)]
    found = answer(posed.Given(truth, cancelled=1), Digits(digits))
    oracles.assert_exact(found, truth)
    assert [z._mpf_ for z in found] == [mpmath.mpf(float(z))._mpf_ for z in truth]


def test_any_kept_ball_around_one_half_gives_one_half():
    balls = [posed.ball(TWO**-1 - TWO**-k, TWO**-k) for k in range(80, 100)]
    result, batch = started("3 digits", len(balls))
    left = result.store_all(np.arange(len(balls)), balls)
    assert set(list(result.deliver(batch))[len(left) :]) == {0.5}


def test_a_negated_part_that_is_zero_is_mpmaths_zero():
    problem = posed.Given([1, 1j, 1, -1j], 2, twins=lambda: {1: Twin(0, 2, False)})
    assert answer(problem, Digits(5))[1, 1]._mpc_ == mpmath.mpc(0, -1)._mpc_


def test_a_result_prints_the_digits_that_were_asked_for():
    assert str(answer(posed.Given([Fraction(2, 3)]), Digits(25))) == f"[0.{'6' * 24}7]"


def test_an_expansion_of_a_double_has_no_tail_and_needs_no_exponent():
    truth = [0.5, -0.1, 7.0, 2.0**-790, 2.0**790, 0]
    for cancelled in (0, 1):
        found = answer(posed.Given(truth, cancelled=cancelled), Expansions())
        assert isinstance(found, Expansion)
        assert found.head.ravel().tolist() == truth
        assert not found.tail.any() and not found.exponent.any()


def test_an_expansion_drops_a_tail_that_is_only_noise():
    result, batch = started("expansions", 1)
    with working_precision(200):
        assert result.store(0, posed.ball(Fraction(3, 8) + TWO**-120, TWO**-110)) is None
    assert [field.item() for field in result.deliver(batch)] == [0.375, 0.375, 0, 0]


def test_expansions_of_doubles_may_come_from_the_machine_words():
    x = [0.1, 0.7, 1.3, 2.0**-450, 2.0**-460]
    for nodes in (x[:3], x, [0.0, 1, 3]):
        assert_expanded(gv.inverse(nodes, to=Expansions()), oracles.inverse(nodes))


def test_the_type_of_a_condition_number_keeps_53_bits_beyond_the_floats():
    assert answer(posed.Given([Fraction(1, 3)]), FloatOrMpf()) == 1 / 3
    assert answer(posed.Given([TWO**2000 / 3]), FloatOrMpf()) == mpmath.ldexp(1 / 3, 2000)


def test_what_is_asked_or_else_the_input_chooses_the_result_type():
    assert type(gv.det([1, 2.0])) is np.float64
    assert type(gv.det(np.array([1, 2], complex))) is np.complex128
    assert gv.det([1, 2]).is_Integer and gv.det([1.0, "a"]).is_Add
    assert (
        type(gv.det([1, 2], to=np.float32)) is type(gv.det([1, 2], to=np.dtype("f4"))) is np.float32
    )
    assert type(gv.det([1, 2], to=float)) is np.float64
    assert type(gv.det([1, 2], to=complex)) is np.complex128
    assert type(gv.det([1, 2], to="complex64")) is np.complex64
    with mpmath.workdps(60):
        third = gv.solve([0.0, mpmath.mpf(3)], [0, 1])[1]
    oracles.assert_digits(third, Fraction(1, 3), 60)
    for options in ({"to": "exact", "digits": 5}, {"to": int}, {"to": "double"}):
        with pytest.raises(gv.InputError, match="to="):
            gv.det([1, 2], **options)
    with pytest.raises(gv.BackendError, match="numerical"):
        gv.det([1, "a"], digits=5)


def test_a_finite_field_refuses_what_it_cannot_hold():
    with pytest.raises(gv.RepeatedNodesError, match=r"nodes\[0\] = 1 and nodes\[2\] = 8"):
        gv.det([1, 2, 8], to=gv.GF(7))
    with pytest.raises(gv.SingularError, match=r"GF\(7\)"):
        gv.inverse([1, 6], basis=gv.bases.powers([0, 2]), to=gv.GF(7))
    with pytest.raises(gv.BackendError, match="roots"):
        gv.matrix([1, 2], basis=gv.bases.legendre(orthonormal=True), to=gv.GF(7))
    assert gv.esp([1, 8], to=gv.GF(7)).tolist() == [1, 2, 1]


@pytest.mark.parametrize("p", [7, 2**63 - 25, 2**64 - 59, 2**89 - 1])
def test_primes_on_both_sides_of_a_machine_word(p):
    x = [-1, -2, -3, 3, 2]
    right = [oracles.pair(z)[0] for z in oracles.inverse(x).flat]
    found = gv.inverse([k % p for k in x], to=gv.GF(p))
    assert oracles.entries(found) == [z.numerator * pow(z.denominator, -1, p) % p for z in right]


def test_an_extension_field_does_not_take_the_route_of_a_prime():
    assert gv.inverse([0, 2], to=gv.GF(4)).tolist() == [[1, 0], [3, 3]]


def test_exact_answers_are_sums_over_the_symbols_that_only_the_data_have():
    a, u, v = sympy.symbols("a u v")
    assert list(gv.solve([0, a], [u, v])) == [u, v / a - u / a]
    assert gv.solve([0, a], [[u, 1], [v, a + u]]).tolist() == [
        [u, 1],
        [v / a - u / a, u / a + (a - 1) / a],
    ]
    assert list(gv.solve([0, 1], ["sqrt(2)", 0])) == [sympy.sqrt(2), -sympy.sqrt(2)]
    assert gv.solve([0, a], [1, a])[1] == (a - 1) / a
    assert gv.interpolate([0, a], [u, v], 1) == v / a + u * (a - 1) / a
    assert gv.interpolate([0, 1], [a, u], a) == sympy.Add(-a * (a - 1), a * u)


def test_an_exact_division_by_zero_is_a_singular_error():
    with pytest.raises(gv.SingularError, match="powers"):
        gv.inverse([-1, 1], basis=gv.bases.powers([0, 2]))
    with pytest.raises(gv.SingularError, match="no unique answer"):
        gv.fit([1, 2], [1, 2], 0, weights=["w", "-w"])


def like_galois(order, modulus=None):
    """A class with what the library reads of a `galois` field."""
    kind = type("FieldArrayMeta", (type,), {"__module__": "galois"})
    facts = {"order": order, "irreducible_poly": modulus, "degree": 2 if modulus else 1}
    return kind(
        "GF", (np.ndarray,), facts | {"__new__": lambda cls, data: np.array(data).view(cls)}
    )


def test_arrays_of_a_finite_field_are_never_read_as_integers():
    four, five = like_galois(4, 7), like_galois(5)
    for nodes, to, kind in (
        (four([0, 2]), None, four),
        (four([0, 2]), "exact", four),
        (four([0, 2]), four, four),
        (four([0, 2]), gv.GF(4), np.ndarray),
        ([0, 2], four, four),
    ):
        found = gv.inverse(nodes, to=to)
        assert (type(found), found.tolist()) == (kind, [[1, 0], [3, 3]])
    for options in ({"digits": 5}, {"to": "float64"}, {"to": five}, {"to": gv.GF(5)}):
        with pytest.raises(gv.InputError, match="an input is in GF"):
            gv.inverse(four([0, 2]), **options)
    with pytest.raises(gv.InputError, match="an input is in GF"):
        gv.solve(four([0, 2]), five([1, 2]))
