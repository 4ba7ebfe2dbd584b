"""The problems that the answer functions pose, gathered for the conformance suites."""

import contextlib
import functools
import itertools
import warnings
from fractions import Fraction

import flint
import numpy as np
import oracles
import pytest

import gvan_exact as gv
from gvan_exact.kernels.balls import BallKernels
from gvan_exact.kernels.exact import kernels_for
from gvan_exact.parsing.objects import read_vector
from gvan_exact.proof.inputs import Input, Inputs, Role
from gvan_exact.proof.problem import Analytic, Cost, Problem, Shortcuts, table_of
from validation.campaign.cases import JOBS
from validation.campaign.run import draw_case

_CASES_OF_A_JOB = 14
_MOST_BITS = 500  # Of the inputs: longer ones are slow in exact arithmetic.
_SQUARE = [1 + 2j, -2 + 1j, -1 - 2j, 2 - 1j, 0]
_MANY = np.linspace(-1, 1, 35).round(2)  # Enough for the kernels that work in groups.

# What the campaign cannot draw, or seldom does.
_FURTHER_CALLS = [
    lambda **o: gv.inverse(gv.nodes.roots_of_unity(4), **o),
    lambda **o: gv.solve(gv.nodes.roots_of_unity(4), [1, 0, -1, 0], **o),
    lambda **o: gv.inverse([0, 1, -1, "oo"], multiplicities=[2, 1, 1, 1], **o),
    lambda **o: gv.inverse(_SQUARE, **o),
    lambda **o: gv.inverse([1 + 2j, 1 - 2j, 3], **o),
    lambda **o: gv.inverse([-3, 0, 3], basis=gv.bases.legendre(orthonormal=True), **o),
    lambda **o: gv.solve([1 + 2j, 1 - 2j, -1 + 2j, -1 - 2j], [1, 2j, 3, 5 + 1j], **o),
    lambda **o: gv.matrix([1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j, 0], **o),
    lambda **o: gv.inverse([1, 2, 3], basis=gv.bases.hermite(interval=(4, 0)), **o),
    lambda **o: gv.lu([0, 1, 3], basis=gv.bases.hermite(orthonormal=True), **o),
    lambda **o: gv.det(_SQUARE, **o),
    *(
        functools.partial(gv.from_moments, moments)
        for moments in ([0, 0], [0, 1, 5, 19], [6, 3, 2, 2], [1, 3, 1, 4, 1, 5], [1, 3j, 1, 4])
    ),
    lambda **o: gv.fit([1.0, 2, 4, 5], [1, 0, 3, 7], 1, **o),
    lambda **o: gv.regression([0.0, 1, 2, 4], [1, 0, 3, 7], 1).predict([3, 0.5], **o),
    lambda **o: gv.regression([0, 1j, 2, 4], [1, 0, 3j, 7], 2).predict(1 + 1j, order=1, **o),
    lambda **o: gv.regression([0.0, 1, 2, 4], [1, 0, 3, 7], [0, 2]).to_numpy(),
    lambda **o: gv.esp(gv.nodes.chebyshev(4), **o),
    lambda **o: gv.solve(_MANY, _MANY**3 + 1, layout="paper", **o),
    lambda **o: gv.interpolate(_MANY, abs(_MANY), [0.3, 2], **o),
    lambda **o: gv.quadrature_weights(_MANY, -1, 1, **o),
]


@contextlib.contextmanager
def _recording(made):
    def recorder(initialise):
        def record(self, *arguments, **options):
            initialise(self, *arguments, **options)
            made[self] = None

        return record

    with pytest.MonkeyPatch.context() as patch, warnings.catch_warnings(action="ignore"):
        for kind in classes():
            patch.setattr(kind, "__init__", recorder(kind.__init__))
        yield


@functools.cache
def problems():
    """By class. Those that a call makes for its own use, such as an inner one, are among them."""
    cases = [draw_case(job, 0, k)[0] for job in JOBS for k in range(_CASES_OF_A_JOB)]
    calls = [
        functools.partial(getattr(gv, case.function), *case.arguments, **case.options)
        for case in cases
    ]
    made, by_class = {}, {}
    with _recording(made):
        for call in calls + _FURTHER_CALLS:
            made.clear()
            with contextlib.suppress(gv.SingularError):
                call(to="float64")
                for problem in made:
                    if call in _FURTHER_CALLS or problem.inputs.principal.height < _MOST_BITS:
                        by_class.setdefault(type(problem), []).append(problem)
    return by_class


def classes(parent=Problem):
    """Every kind of problem that the package can make."""
    for child in parent.__subclasses__():
        is_ours = child.__module__.startswith("gvan_exact.")
        if is_ours and not child.__abstractmethods__:
            yield child
        yield from classes(child)


def is_rational(problem):
    return not isinstance(problem, Analytic) and problem.inputs.is_rational


def exact_table(problem, **replaced):
    """Pairs of Fractions, with an axis each for the lines, the columns and the parts."""
    field, given = Inputs(**problem.inputs.by_name | replaced).in_exact_field()
    table = field.export(table_of(problem, kernels_for(field), given))
    return np.array(oracles.exact_pairs(table), object).reshape(problem.lines, problem.width, 2)


truth = functools.cache(exact_table)


def balls(problem, bits, lines=None):
    """With the same axes."""
    with flint.ctx.workprec(bits):
        kernels = BallKernels(bits, problem.inputs.is_real)
        lines = range(problem.lines) if lines is None else lines
        rows = problem.compute(kernels, lines, problem.inputs.loaded(kernels.load))
        return np.array([[(z.real, z.imag) for z in map(flint.acb, row)] for row in rows], object)


def ends(ball):
    middle, radius = (
        int(mantissa) * Fraction(2) ** int(exponent)
        for mantissa, exponent in (ball.mid().man_exp(), ball.rad().man_exp())
    )
    return middle - radius, middle + radius


def holds(ball, value):
    return not ball.is_finite() or ends(ball)[0] <= value <= ends(ball)[1]


class Given(Problem):
    """The given numbers, reached through arithmetic that balls cannot do exactly.

    About `cancelled` bits are lost on the way. `passes` records the lines of each pass on balls.
    """

    def __init__(self, values, width=1, cancelled=0, **shortcuts):
        self.inputs = Inputs(values=Input(read_vector("values", values), Role.NODES))
        self.declared = Shortcuts(**shortcuts)
        self.lines, self.width, self.cancelled = (
            len(self.inputs["values"]) // width,
            width,
            cancelled,
        )
        self.passes = []

    def compute(self, kernels, lines, given):
        values = given["values"]
        if isinstance(kernels, BallKernels):
            self.passes.append((kernels.bits, list(lines)))
        three, large = kernels.integers([3]), kernels.integers([2**self.cancelled])
        noise = large / three if self.cancelled else kernels.zeros(1)
        return ((values / three + noise - noise) * three).reshape(-1, self.width)[list(lines)]

    def arrange(self, table):
        return table

    def cost(self):
        return Cost(self.lines * self.width, self.lines * self.width)

    def shortcuts(self):
        return self.declared


def boundaries(dtype):
    """Floats and ties at the ends of binades and of the range, each with the gap there."""
    bits, least, overflow = oracles.FLOAT_TYPES[dtype]
    top = 2**bits
    grids = [(least, [0, 1, 2, top // 2 - 1, top // 2]), (overflow - bits, [top - 2, top - 1])]
    grids += [(least - 2, [0, 1]), (least - 9, [1]), (overflow + 3 - bits, [top - 1])]
    usual = [-bits, 40] + [-1072, -952, -860] * (dtype == "float64")
    grids += [(exponent, [top // 2, top * 2 // 3, top - 1]) for exponent in usual]
    for count, (exponent, mantissas) in enumerate(grids):
        gap = Fraction(2) ** exponent
        for k, half in itertools.product(mantissas, (0, Fraction(1, 2))):
            yield (k + half) * gap * (-1) ** (count + k), gap


def ball(middle, radius):
    with flint.ctx.workprec(4000):
        middle, radius = (flint.arb(flint.fmpq(*z.as_integer_ratio())) for z in (middle, radius))
        return flint.arb(middle.mid(), radius.mid())


@functools.cache
def balls_near_boundaries(dtype):
    """On a boundary, or a little off: exact, short of it, just over it, and far over it."""
    found = []
    for point, gap in boundaries(dtype):
        found += [ball(point, gap * Fraction(2) ** -k) for k in (-30, 1, 6, 60)]
        found.append(ball(point, 0))
        # The second is so near a tie of float32 that its nearest double is that tie.
        for distance, side in itertools.product((gap / 4, 3 * gap / 2**32, gap / 2**56), (-1, 1)):
            reaches = (0, Fraction(1, 64), Fraction(33, 32))
            found += [ball(point + side * distance, distance * reach) for reach in reaches]
    return found
