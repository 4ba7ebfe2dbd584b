"""Right answers by the plainest means, sharing no code with the library."""

import itertools
import math
from fractions import Fraction

import numpy as np
import sympy
from flint import fmpq, fmpq_mat
from hypothesis import strategies as st
from sympy import QQ, QQ_I

FLOAT_TYPES = {"float64": (53, -1074, 1024), "float32": (24, -149, 128)}


def fraction(value):
    if hasattr(value, "_mpf_"):
        sign, mantissa, exponent, _ = value._mpf_
        return (-1) ** sign * int(mantissa) * Fraction(2) ** exponent
    if hasattr(value, "numerator"):
        return Fraction(int(value.numerator), int(value.denominator))
    return Fraction(float(value))


def pair(value):
    """The exact real and imaginary parts."""
    if isinstance(value, tuple):
        return value
    if isinstance(value, sympy.Expr):
        return tuple(Fraction(part.p, part.q) for part in value.as_real_imag())
    if isinstance(value, QQ_I.dtype):
        return fraction(value.x), fraction(value.y)
    return fraction(value.real), fraction(value.imag)


def gaussian(value):
    return QQ_I(*(QQ(part.numerator, part.denominator) for part in pair(value)))


def entries(result):
    if hasattr(result, "tolist"):
        result = result.tolist()
    return [z for item in result for z in entries(item)] if isinstance(result, list) else [result]


def powers(nodes, count=None, layout="increasing"):
    rows = [[gaussian(x) ** j for j in range(count or len(nodes))] for x in nodes]
    matrix = np.array(rows, object)
    return {"increasing": matrix, "decreasing": matrix[:, ::-1], "paper": matrix.T}[layout]


def invert(matrix):
    """By FLINT's elimination on the real matrix [[A, −B], [B, A]]."""
    n = len(matrix)
    real, imag = (np.array([[getattr(z, p) for z in row] for row in matrix], object) for p in "xy")
    block = np.block([[real, -imag], [imag, real]]).tolist()
    flat = fmpq_mat(
        [[fmpq(int(q.numerator), int(q.denominator)) for q in row] for row in block]
    ).inv()
    rows = [
        [gaussian((fraction(flat[i, j]), fraction(flat[n + i, j]))) for j in range(n)]
        for i in range(n)
    ]
    return np.array(rows, object)


def inverse(nodes, layout="increasing"):
    return invert(powers(nodes, layout=layout))


def column(values):
    return np.array([gaussian(value) for value in values], object)


def subset_sums(values):
    return [
        sum(math.prod(subset) for subset in itertools.combinations(values, j))
        for j in range(len(values) + 1)
    ]


def nearest(value, dtype="float64"):
    bits, least, overflow = FLOAT_TYPES[dtype]
    size = abs(value)
    exponent = max(size.numerator.bit_length() - size.denominator.bit_length() - bits - 1, least)
    while size >= Fraction(2) ** (exponent + bits):
        exponent += 1
    rounded = round(size / Fraction(2) ** exponent) * Fraction(2) ** exponent
    return math.copysign(
        math.inf if rounded >= 2**overflow else float(rounded), -1 if value < 0 else 1
    )


def exact_pairs(truth):
    return [pair(z) for z in entries(truth)]


def assert_exact(result, truth):
    assert exact_pairs(result) == exact_pairs(truth)


def assert_rounded(result, truth, dtype="float64"):
    """Bit for bit, the sign of zero too."""
    assert result.real.dtype == dtype
    found = [(float(z.real).hex(), float(z.imag).hex()) for z in entries(result)]
    assert found == [tuple(nearest(p, dtype).hex() for p in z) for z in exact_pairs(truth)]


def assert_digits(result, truth, digits):
    for found, right in zip(exact_pairs(result), exact_pairs(truth), strict=True):
        for part, true_part in zip(found, right):
            assert abs(part - true_part) * 10**digits <= abs(true_part)


def _distinct(elements, most=7):
    return st.lists(elements, min_size=1, max_size=most, unique=True)


def _cluster(start, count):
    return list(
        itertools.accumulate(range(count), lambda x, _: math.nextafter(x, math.inf), initial=start)
    )


def _orbit(seeds, maps):
    return list(dict.fromkeys(move(z) + 0 for z in seeds for move in maps))


moderate = st.floats(-8, 8)
scaled = st.builds(lambda m, e: m * 10.0**e, st.floats(-9, 9), st.integers(-300, 300))
complexes = st.builds(complex, moderate, moderate)
small_rationals = st.fractions(-5, 5, max_denominator=6)
rational_nodes = _distinct(small_rationals)
small_gaussians = st.builds(complex, st.integers(-2, 2), st.integers(-2, 2))
hard_nodes = st.one_of(
    _distinct(moderate),
    _distinct(scaled, 5),
    _distinct(complexes, 5),
    _distinct(small_gaussians),
    _distinct(st.integers(-6, 6).map(float), 12),
    _distinct(st.integers(-8, 8).map(lambda k: k * 5e-324), 3),
    st.builds(_cluster, moderate, st.integers(1, 9)),
    st.builds(_orbit, _distinct(moderate, 5), st.just([lambda z: z, lambda z: -z])),
    st.builds(_orbit, _distinct(complexes, 3), st.just([lambda z: z, np.conj])).map(
        lambda z: list(map(complex, z))
    ),
    st.builds(
        _orbit, _distinct(complexes, 2), st.just([lambda z, k=k: z * 1j**k for k in range(4)])
    ),
)
layouts = st.sampled_from(["increasing", "decreasing", "paper"])


@st.composite
def systems(draw):
    """Nodes, and data that is arbitrary, sparse, symmetric, or on a polynomial of low degree."""
    x = draw(hard_nodes)
    shapes = [lambda t: 1.0, lambda t: t, lambda t: abs(t.real), np.conj, lambda t: 1j * t]
    values = st.one_of(moderate, st.sampled_from([0.0, 1.0]), complexes)
    y = draw(
        st.lists(values, min_size=len(x), max_size=len(x))
        | st.sampled_from(shapes).map(lambda f: [f(t) for t in x])
    )
    return x, y
