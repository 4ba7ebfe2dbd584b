"""The C kernels in whole calls: the same bits as the balls give, and what they decline."""

import ctypes
import itertools
import platform
import signal
import threading
from functools import partial
from random import Random

import numpy as np
import pytest

import gvan_exact as gv
from gvan_exact.kernels import words
from gvan_exact.proof.results.expansions import Expansions
from gvan_exact.proof.tiers.balls import BallTier
from gvan_exact.values.precision import ARITHMETIC_LOCK
from validation.campaign import inputs

pytestmark = pytest.mark.usefixtures("instruction_set")
RANDOM = np.random.default_rng(0)


def cosines(n):
    return np.cos(np.pi * (np.arange(n) + 0.5) / n)


NODES = {
    "random": RANDOM.uniform(-1, 1, 23),
    "cosines": cosines(30),
    "few cosines": cosines(9),
    "roots": np.exp(2j * np.pi * np.arange(18) / 18),
    "complex": RANDOM.normal(size=13) + 1j * RANDOM.normal(size=13),
    "tiny": 1e-5 * RANDOM.uniform(-1, 1, 14),
    "huge": 1e9 + RANDOM.uniform(0, 1e9, 14),
    "years": np.arange(2000.0, 2011),
}
CALLS = {
    "inverse": lambda x, y, **o: gv.inverse(x, **o),
    "paper inverse": lambda x, y, **o: gv.inverse(x, layout="paper", **o),
    "chebyshev": lambda x, y, **o: gv.inverse(x, basis="chebyshev", **o),
    "solve": lambda x, y, **o: gv.solve(x, y, **o),
    "paper solve": lambda x, y, **o: gv.solve(x, y, layout="paper", **o),
    "esp": lambda x, y, **o: gv.esp(x, **o),
    "first esp": lambda x, y, **o: gv.esp(x, 3, True, **o),
    "esp without one": lambda x, y, **o: gv.esp(x, 40, True, **o),
    "det": lambda x, y, **o: gv.det(x[..., :7], layout="decreasing", **o),
    "interpolate": lambda x, y, **o: gv.interpolate(x, y, x[..., :5] * 0.99, **o),
    "derivative": lambda x, y, **o: gv.derivative_weights(x, 2, x[..., :5], **o),
    "quadrature": lambda x, y, **o: gv.quadrature_weights(x, x[..., 0], x[..., :3], **o),
    "fit": lambda x, y, **o: gv.fit(x, y, 3, weights=np.abs(y).T[0], **o),
}


def without_the_extension(call):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(words, "in_use", None)
        return call()


def without_the_balls(call):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(BallTier, "decide", lambda *_: pytest.fail("it fell back to the balls"))
        return call()


def same_bits(first, second):
    return (first.dtype, first.shape, first.tobytes()) == (
        second.dtype,
        second.shape,
        second.tobytes(),
    )


@pytest.mark.parametrize("name", CALLS)
def test_ordinary_nodes_need_no_balls_and_give_their_bits(name):
    for x in NODES.values():
        y = np.random.default_rng(1).normal(size=(len(x), 2))
        expected = without_the_extension(lambda: CALLS[name](x, y))  # noqa: B023
        assert same_bits(without_the_balls(lambda: CALLS[name](x, y)), expected)  # noqa: B023


@pytest.mark.filterwarnings("ignore::gvan_exact.RangeWarning")
@pytest.mark.parametrize("to", ["float64", "float32"])
@pytest.mark.parametrize("name", [name for name in CALLS if name != "fit"])
def test_node_sets_side_by_side_give_the_bits_of_each_alone(name, to):
    draw = np.random.default_rng(2)
    x = draw.normal(size=(9, 10)) * 10.0 ** draw.integers(-3, 3, (9, 1))
    x[1], x[5, 0], x[6] = np.arange(-4, 6), 1e-310, x[6] * 1e-40  # Zeros, underflow, overflow.
    for nodes in x, x[:5] * (1 + 0.5j):
        y = draw.normal(size=nodes.shape)
        alone = np.stack([CALLS[name](*pair, to=to) for pair in zip(nodes, y)])
        assert same_bits(CALLS[name](nodes, y, to=to, axis=-1), alone)


STEPS = RANDOM.uniform(0.01, 1, (8, 1))
WITH_ZEROS_AND_TIES = [
    lambda: gv.inverse(np.arange(20.0)),
    lambda: gv.inverse(range(-5, 6), to="float32"),
    lambda: gv.inverse(np.linspace(-1, 1, 21)),
    lambda: gv.inverse(np.asarray(gv.nodes.chebyshev(61))),
    lambda: gv.inverse(np.asarray(gv.nodes.roots_of_unity(12))),
    lambda: gv.esp(np.asarray(gv.nodes.chebyshev(12)), leave_one_out=True),
    lambda: gv.derivative_weights(STEPS * np.arange(-4, 5), 1, axis=-1),
    lambda: gv.derivative_weights(STEPS * np.arange(-2, 4), 2, axis=-1),
    lambda: gv.derivative_weights(np.linspace(0, 1, 9), 0, np.linspace(0, 1, 17)),
    lambda: gv.solve(np.arange(12.0), np.arange(12.0) ** 3),
    lambda: gv.interpolate(np.arange(4.0), cosines(4) + 3, np.arange(0, 3, 0.25)),
    lambda: gv.interpolate([0.0, 3.0], [1.0, 1 + 2**-52], 1.5),
]


@pytest.mark.parametrize("call", WITH_ZEROS_AND_TIES)
def test_true_zeros_and_ties_need_no_balls(call):
    assert same_bits(without_the_balls(call), without_the_extension(call))


def test_the_exact_test_takes_no_near_zero_for_zero():
    """σ_1 is far inside the ball's radius, and has only zeros in its lowest limbs."""
    for exponent in range(-700, -170, 16):
        x = [0.1, 2.0**exponent, 2.0**-900, 2.0**-80 / 3, -0.1, -(2.0**-900), -(2.0**-80) / 3]
        assert gv.esp(x, 1)[1] == 2.0**exponent
    for nodes in ([-0.3, -0.1, 0.0, 0.1, 0.3], [-3e9, -1e-7, 0.0, 1e-7, 3e9]):
        for at in 1e-60, -1e-40:
            call = lambda: gv.derivative_weights(nodes, 1, at)  # noqa: B023, E731
            assert same_bits(call(), without_the_extension(call)) and call()[2] != 0


@pytest.mark.parametrize(("dtype", "bits"), [("float64", 53), ("float32", 24)])
@pytest.mark.parametrize("distance", [100, 106, 155, 160, 200])
def test_results_beside_a_rounding_boundary(dtype, bits, distance):
    """Each is 1 + (k + 1/2) ulps ± 2^−distance, by way of inexact arithmetic."""
    ulp, kind = 2.0 ** (1 - bits), np.dtype(dtype).type
    for k, side in itertools.product((0, 1), (-1, 1)):
        pieces = [1 + k * ulp, ulp / 2, side * 2.0**-distance]
        right, y = kind(1 + (k + (side > 0)) * ulp), np.array(pieces)
        assert gv.esp([0.1, *pieces, -0.1], 1, to=dtype)[1] == right
        # On the nodes 0, 3, 6, 9 and at 12, the weights of the last three are 4, −6 and 4.
        values = [pieces[2], y[0] / 4, 0, y[1] / 4]
        assert gv.interpolate([0.0, 3, 6, 9], [-values[0], *values[1:]], 12, to=dtype) == right
        assert gv.solve([-1.0, 0, 1], [2 * y[0], -y[1], 2 * y[2]], to=dtype)[2] == right
        assert gv.fit([0.1, 0.2, 0.3, 0.7], [*(4 * y), 0], 0, to=dtype)[0] == right


@pytest.mark.filterwarnings("ignore::gvan_exact.RangeWarning")
def test_a_product_that_underflows_on_the_way_is_not_taken_for_zero():
    tiny, large = 2.0**-660, 2.0**330
    assert gv.esp([tiny, large, large, large, tiny, large])[6] == 1


@pytest.mark.filterwarnings("ignore::gvan_exact.RangeWarning")
def test_a_declined_complex_entry_leaves_both_its_parts_open():
    assert gv.det(np.array([-1.5e308, 1.5e308 + 1j])) == complex(np.inf, 1)
    x = np.array([[0, 1], *[[1j, 1]] * 3])
    assert gv.solve(x, [1, 1 + 2.0**-100 * 1j], axis=-1)[1, 0] == 1 + 2.0**-101 * 1j


@pytest.mark.filterwarnings("ignore::gvan_exact.RangeWarning")
@pytest.mark.parametrize("name", [name for name in CALLS if name != "fit"])
def test_hard_node_sets_side_by_side(name):
    draw = Random(name)
    drawn = (np.array(inputs.nodes(draw, 5), complex)[:3] for _ in range(30))
    sets = [x for x in drawn if len(x) == 3 and np.abs(x).max() < 1e300][:12]
    for x in np.array(sets), np.array([x.real for x in sets if not x.imag.any()]):
        y = np.array([inputs.data(draw, row.tolist()) for row in x], complex)
        y = y if x.dtype == complex else y.real
        alone = without_the_extension(lambda: np.stack(list(map(CALLS[name], x, y))))  # noqa: B023
        assert same_bits(CALLS[name](x, y, axis=-1), alone)


@pytest.mark.parametrize(
    "call",
    [
        lambda x, z, **o: gv.inverse(x, **o),
        lambda x, z, **o: gv.esp(x, **o),
        lambda x, z, **o: gv.esp(x, leave_one_out=True, **o),
        lambda x, z, **o: gv.derivative_weights(x, 1, z, **o),
    ],
)
def test_a_zero_of_one_set_is_none_of_its_neighbours(call):
    """The sets differ by 2^−200 in a node or a point, so all their balls hold 0 in one place."""
    x, z = np.array([[0.0, -0.3, -0.1, 0.1, 0.3, 0.7, -0.7]] * 9), np.zeros((9, 2))
    x[[1, 2, 7], 0] = z[[3, 8], 0] = z[5, 1] = 2.0**-200
    alone = without_the_extension(lambda: np.stack(list(map(call, x, z))))
    for first in 0, 1:
        assert same_bits(call(x[first:], z[first:], axis=-1), alone[first:])


@pytest.mark.parametrize("name", CALLS)
def test_cancellations_of_every_depth(name):
    """Each needs just so many words, and shows a bound that leaves out the next one."""
    draw = np.random.default_rng(3)
    for depth in range(40, 170, 10):
        half = draw.uniform(0.1, 1, draw.choice([2, 7]))
        x = np.array([draw.choice([10.1, 0.013]), 2.0**-depth, *half, *-half])
        for nodes in x, x[1:], x * 1j:
            call = partial(CALLS[name], nodes, np.abs(nodes[:, None]) + 1)
            assert same_bits(call(), without_the_extension(call)), depth


def test_sets_of_different_ranks_share_no_kernel():
    x, y = np.array([[1.0, -1, 0], [3, 1, 3]]), np.array([[1.0, 3, 0], [3, 1, -1]])
    assert same_bits(gv.pinv(x, 3, axis=-1)[1], gv.pinv(x[1], 3))
    assert gv.lstsq(x, y, layout="paper", axis=-1)[1].tolist() == [-3 / 13, 3, -3 / 13]


def test_an_error_names_the_node_set():
    x = np.arange(30.0).reshape(2, 3, 5)
    x[1, 0, 4] = x[1, 0, 2]
    for name in set(CALLS) - {"esp", "first esp", "esp without one", "fit"}:
        with pytest.raises(
            gv.RepeatedNodesError, match=r"node set 1, 0: nodes\[2\] and nodes\[4\]"
        ):
            CALLS[name](x, x, axis=-1)
    x[0, 2, 1] = np.nan
    with pytest.raises(gv.InputError, match=r"node set 0, 2: nodes\[1\]"):
        gv.esp(x, 0, axis=-1)


@pytest.mark.parametrize("name", ["random", "roots", "tiny"])
def test_the_truth_of_an_audit_has_a_hundred_bits(name):
    x = NODES[name]
    found = without_the_balls(lambda: gv.inverse(x, to=Expansions()))
    right = without_the_extension(lambda: gv.inverse(x, to=Expansions()))
    assert same_bits(found.rounded, right.rounded) and same_bits(found.head, right.head)
    assert (np.abs(found.tail - right.tail) <= 2.0**-100 * np.abs(right.rounded)[..., None]).all()
    assert found.tail.any()


@pytest.mark.skipif(
    (platform.machine(), platform.libc_ver()[0]) != ("x86_64", "glibc"), reason="sets MXCSR"
)
@pytest.mark.parametrize("mode", [0x2000, 0x4000, 0x6000, 0x8000, 0x0040])
def test_another_librarys_floating_point_mode(mode):
    """Downwards, upwards, towards zero, flush to zero, and subnormals read as zero."""
    x, subnormal, libc = NODES["cosines"], np.array([1e-310, 3.0]), ctypes.CDLL(None)
    expected = gv.inverse(x), gv.esp(subnormal)
    usual, odd, after = ((ctypes.c_uint32 * 8)() for _ in range(3))
    libc.fegetenv(usual), libc.fegetenv(odd)
    odd[7] |= mode
    libc.fesetenv(odd)
    try:
        found = gv.inverse(x), gv.esp(subnormal)
        table = words.fill("inverse", [x], 0, (1, 30, 30, 1), False, words.WordFormat(53, 1022))
        libc.fegetenv(after)
    finally:
        libc.fesetenv(usual)
    assert all(map(same_bits, found, expected))
    assert not table.status.any() and after[7] & mode == mode


@pytest.mark.skipif(platform.system() != "Windows", reason="sets the mode through its C library")
@pytest.mark.parametrize("mode", [0x100, 0x200, 0x300, 0x1000000, 0x2000000, 0x3000000])
def test_another_librarys_floating_point_mode_on_windows(mode):
    """The same five, and the last two together."""
    x, subnormal, mask = NODES["cosines"], np.array([1e-310, 3.0]), 0x3000300
    control, after = ctypes.CDLL("ucrtbase")._controlfp_s, ctypes.c_uint()
    expected = gv.inverse(x), gv.esp(subnormal)
    control(ctypes.byref(after), mode, mask)
    try:
        found = gv.inverse(x), gv.esp(subnormal)
        table = words.fill("inverse", [x], 0, (1, 30, 30, 1), False, words.WordFormat(53, 1022))
        control(ctypes.byref(after), 0, 0)
    finally:
        control(ctypes.byref(ctypes.c_uint()), 0, mask)
    assert all(map(same_bits, found, expected))
    assert not table.status.any() and after.value & mask == mode


def test_a_call_takes_no_lock():
    done = []
    with ARITHMETIC_LOCK:
        thread = threading.Thread(target=lambda: done.append(gv.inverse(NODES["random"])))
        thread.start()
        thread.join(30)
        assert done


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs a timer")
def test_a_long_call_can_be_interrupted():
    """Left alone it would take minutes."""
    before = signal.signal(signal.SIGALRM, signal.default_int_handler)
    x = cosines(150_000)
    try:
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_REAL, 0.2)
            words.fill("det", [x], 0, (1, 1, 1, 1), False, words.WordFormat(53, 1022))
    finally:
        signal.signal(signal.SIGALRM, before)


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs a timer")
@pytest.mark.parametrize("period", [0, 0.001])
def test_an_underflow_early_in_a_long_call_is_not_forgotten(period):
    """The call stops to look for signals, and NumPy in a handler then clears the flags."""
    x, y, at = np.array([0.0, 1, 2]), np.array([2.0**-500, 2.0**900, 0]), np.full(400_001, 0.3)
    at[0], handled = 0, []
    before = signal.signal(signal.SIGALRM, lambda *_: handled.append(np.ones(2) / 3))
    try:
        signal.setitimer(signal.ITIMER_REAL, period, period)
        shape = (1, len(at), 1, 1)
        table = words.fill("interpolate", [x, y, at], 0, shape, False, words.WordFormat(53, 1022))
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)
    assert bool(handled) == bool(period) and not table.status.any()
    assert gv.interpolate(x, y, at[:2])[0] == 2.0**-500


def test_arrays_of_the_wrong_size_are_refused():
    with pytest.raises(ValueError, match="do not fit"):
        words.fill(
            "solve", [np.ones(3), np.ones(2)], 0, (1, 1, 3, 1), False, words.WordFormat(53, 9)
        )
