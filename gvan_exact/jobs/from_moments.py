"""The transposed Vandermonde system with its nodes unknown: Prony's problem."""

from __future__ import annotations

from typing import Any

import numpy as np
from flint import acb, fmpq

from ..arithmetic.finite import GF
from ..fields.effort import OutOfEffortError, limited_effort
from ..kernels.balls import BallKernels
from ..kernels.exact import kernels_for
from ..kernels.generic import Kernels, Rows
from ..kernels.hankel import shortest_recurrence
from ..parsing.objects import read_vector
from ..posing.asking import ask
from ..posing.declaration import Pair, answer_function
from ..posing.rounded_moments import float_bits, warn_of_rounding
from ..posing.signatures import BasisLike, To
from ..posing.weighted_nodes import EnclosedRule, WeightedNodes, christoffel_numbers
from ..proof.inputs import Given
from ..proof.problem import Cost, Lines, Problem
from ..proof.request import read_request
from ..proof.results.finite import Finite
from ..support.errors import InputError, LimitError, SingularError, UndecidableError, brief
from ..support.limits import check_limit
from ..systems.basis import read_basis
from ..systems.moment_sequence import MomentSequence, PositiveMoments
from ..systems.polynomial_roots import roots_of
from ..values.numbers import Numbers, object_array
from ..values.precision import ARITHMETIC_LOCK, refine, working_precision
from ..values.scalars import from_sympy, unknowns_of

_MULTIPLES = {2: "double", 3: "triple"}


@answer_function()
def from_moments(
    moments: object,
    basis: BasisLike = "monomial",
    *,
    to: To = None,
    digits: int | None = None,
    axis: int | None = None,
) -> Pair:
    """The fewest nodes x_i, with weights w_i, for which Σ w_i·p_k(x_i) = moments[k] for every k.

    This is the Gauss rule of any weight function, Prony's method, and the decoding of Reed–Solomon
    codes. The number of nodes is decided exactly, and is at most half that of the moments. It is no
    estimator for noisy data: every digit of the moments is taken to be true.

    Parameters
    ----------
    moments : array_like
        From k = 0. A float means its binary value.
    basis : str or Basis
        The polynomials p_k: any with a three-term recurrence.
    axis : int, optional
        `moments` holds many lists along this axis. The result has the other axes first.

    Returns
    -------
    nodes, weights : vectors
        By real part, then imaginary part; in a finite field, by label. They are empty if all the
        moments are 0.

    Raises
    ------
    SingularError
        If no such distinct nodes give the moments.
    InputError
        If the moments cannot be read or hold symbols, or the basis has no recurrence.

    Warns
    -----
    RoundingWarning
        If the moments are floats, and their rounding alone could move the nodes far.

    Examples
    --------
    >>> [list(vector) for vector in from_moments([2, 5, 13, 35])]
    [[2, 3], [1, 1]]
    >>> nodes, weights = from_moments([1, "1/4", "1/9", "1/16"])
    >>> nodes[0], weights[0]
    (5/14 - sqrt(106)/42, 9*sqrt(106)/424 + 1/2)
    """

    def pose(given: object) -> Problem:
        sequence = MomentSequence(read_vector("moments", given), read_basis(basis))
        if sequence.inputs.is_symbolic:
            raise InputError(
                "the number and order of the nodes depend on the symbols: give them values"
            )
        count = len(sequence.moments)
        check_limit("operations", _operations(count), "the estimated number of operations")
        if any(map(unknowns_of, sequence.inputs)):
            return _of_uncertain_moments(sequence)
        if isinstance(result := read_request(to, digits, *sequence.inputs), Finite):
            return _in_a_finite_field(sequence, result.field)
        problem = _over_the_complex_numbers(sequence)
        if sequence.moments.origin:
            bits = float_bits(sequence.moments, getattr(given, "dtype", None))
            warn_of_rounding(sequence, problem, bits, "floats")
        return problem

    return ask(pose, to, digits, axis, moments)


def warn_of_decimals(moments: object, basis: object, digits: int) -> None:
    """The same warning, for exact decimals that may have been rounded to so many digits."""
    sequence = MomentSequence(read_vector("moments", moments), read_basis(basis))
    if not (sequence.moments.origin or unknowns_of(sequence.moments)):
        problem = _over_the_complex_numbers(sequence)
        warn_of_rounding(sequence, problem, digits * 10 // 3, f"decimals of {digits} digits")


def _operations(count: int) -> int:
    return count * count * (16 + count // 8)


def _over_the_complex_numbers(sequence: MomentSequence) -> Problem:
    """Balls can prove that no minor is zero and no node repeats, but they cannot refute it."""

    def attempt(bits: int) -> Problem | None:
        if (found := sequence.recurrence()) is None:
            return None
        if len(sequence.moments) % 2:
            raise _too_few(len(sequence.moments), len(sequence.moments) // 2 + 1)
        if found.is_positive:
            return PositiveRule(sequence, PositiveMoments(sequence, found))
        rule = found.complex_rule()
        return rule and ComplexRule(sequence, bits, *rule)

    bits = sequence.first_bits
    try:
        return refine(attempt, bits, 4 * bits) or _exactly(sequence)
    except LimitError:
        if (problem := refine(attempt, 8 * bits, 32 * bits)) is None:
            raise
        return problem


def _of_uncertain_moments(sequence: MomentSequence) -> Problem:
    """One pass on balls, which hold for every input. No exact work could say more."""
    with working_precision(bits := 4 * sequence.first_bits + 2 * sequence.moments.height):
        found = sequence.recurrence()
        if found and len(sequence.moments) % 2:
            raise _too_few(len(sequence.moments), len(sequence.moments) // 2 + 1)
        if found and (rule := found.complex_rule()):
            return ComplexRule(sequence, bits, *rule, is_final=True)
    raise UndecidableError("cannot tell how many distinct nodes there are, or their order")


def _exactly(sequence: MomentSequence) -> WeightedNodes:
    field, given = sequence.in_exact_field()
    origin = max(numbers.origin for numbers in sequence.inputs)
    is_complex = any(numbers.complex_type for numbers in sequence.inputs)
    try:
        with ARITHMETIC_LOCK, limited_effort(not sequence.inputs.is_rational):
            numerator, denominator = (
                Numbers((from_sympy(field.expression(c)) for c in p), origin, is_complex)
                for p in _fraction(sequence, kernels_for(field), given)
            )
    except OutOfEffortError:
        raise LimitError(
            "the exact polynomial of the nodes is past the limit on operations. It is needed for a "
            "closed form, for moments that fewer nodes give, and for a multiple node. Ask for "
            "digits, with just two moments for each node; or raise GVAN_MAX_OPERATIONS"
        ) from None
    return _with_roots(numerator, denominator, None)


def _in_a_finite_field(sequence: MomentSequence, field: GF) -> WeightedNodes:
    given = sequence.inputs.named(field._load(*sequence.inputs))
    try:
        polynomials = _fraction(sequence, kernels_for(field), given)
    except ZeroDivisionError:
        raise SingularError(f"the basis divides by a number that is 0 in {field!r}") from None
    numerator, denominator = (Numbers(map(fmpq, field.export(p).tolist())) for p in polynomials)
    numerator.finite_field = sequence.moments.finite_field
    return _with_roots(numerator, denominator, field)


def _fraction(sequence: MomentSequence, kernels: Kernels, given: Given) -> list[np.ndarray]:
    """N and P with N/P = Σ m_k / x^(k+1) + …, which is Σ w_i / (x − x_i)."""
    moments = sequence.in_powers(kernels, given)
    denominator = shortest_recurrence(kernels, moments)
    if 2 * (n := len(denominator) - 1) > len(moments):
        raise _too_few(len(moments), n)
    numerator = kernels.multiply(denominator[::-1], moments, max(n, 1))[::-1]
    return [numerator, denominator]


def _too_few(count: int, needed: int) -> SingularError:
    advice = "; give one more, or leave out the last" if count + 1 == 2 * needed > 2 else ""
    return SingularError(
        f"too few moments: it takes at least {needed} node(s) to give them, and {2 * needed} "
        f"moments to fix so many, not {count}{advice}"
    )


def _with_roots(numerator: Numbers, denominator: Numbers, field: GF | None) -> WeightedNodes:
    if len(denominator) == 1:
        return NoNodes(numerator)
    nodes, counts = roots_of(denominator, "the polynomial whose roots are the nodes", field)
    if (most := max(counts)) > 1:
        node = brief(nodes.values[counts.index(most)])
        raise SingularError(
            f"no distinct nodes give these moments: the node {node} is "
            f"{_MULTIPLES.get(most, f'{most}-fold')}, as if they held a derivative there"
        )
    return WeightedNodes(nodes, numerator, denominator)


class NoNodes(WeightedNodes):
    """For moments that are all 0. A table has at least one line, so that is dropped at the end."""

    def __init__(self, zero: Numbers) -> None:
        super().__init__(zero, zero, Numbers([fmpq(0), fmpq(1)]))

    def finish(self, result: Any) -> object:
        def emptied(vector: Any) -> object:
            if isinstance(vector, np.ndarray):
                return vector[:0]
            return type(vector)(0, 1) if not hasattr(vector, "is_Matrix") else vector[:0, :]

        return tuple(map(emptied, result))


class MomentRule(EnclosedRule):
    """Half as many nodes as moments."""

    def __init__(self, sequence: MomentSequence) -> None:
        self.sequence, self.inputs = sequence, sequence.inputs
        self.lines = len(sequence.moments) // 2

    def cost(self) -> Cost:
        return Cost(_operations(2 * self.lines), 2 * self.lines, growth=self.lines**2)

    def pose_exactly(self) -> WeightedNodes:
        return _exactly(self.sequence)


class PositiveRule(MomentRule):
    def __init__(self, sequence: MomentSequence, zeros: PositiveMoments) -> None:
        super().__init__(sequence)
        self.zeros = zeros

    def compute(self, kernels: Kernels, lines: Rows, given: Given) -> Lines:
        assert isinstance(kernels, BallKernels)
        x = kernels.load(self.zeros)
        weights = christoffel_numbers(kernels, self.zeros, x, lines)
        return np.stack([x[lines], weights * self.zeros.recurrence().total], axis=1)


class ComplexRule(MomentRule):
    def __init__(
        self,
        sequence: MomentSequence,
        bits: int,
        x: list[acb],
        w: list[acb],
        is_final: bool = False,
    ) -> None:
        super().__init__(sequence)
        self.is_always_complex = not all(z.imag.is_zero() for z in x)
        self._bits, self._table = bits, np.stack([object_array(x), object_array(w)], axis=1)
        self._is_final = is_final
        self._spare = max(0, min(bits, *(z.rel_accuracy_bits() for z in w)))

    def compute(self, kernels: Kernels, lines: Rows, given: Given) -> Lines:
        assert isinstance(kernels, BallKernels)
        table = self._table
        if (lack := kernels.bits - self._spare) > 0 and not self._is_final:

            def attempt(bits: int) -> tuple[list[acb], list[acb]] | None:
                return (found := self.sequence.recurrence()) and found.complex_rule(insist=True)

            table = np.stack(
                list(map(object_array, refine(attempt, self._bits + lack + 32))), axis=1
            )
        is_real = kernels.is_real and not self.is_always_complex
        return ([z.real if is_real else z for z in table[line]] for line in lines)
