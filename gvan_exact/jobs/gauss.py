"""The Gauss rule of an orthogonal basis's weight function."""

from __future__ import annotations

import numpy as np
from flint import fmpq, fmpq_poly

from ..fields.exact import exact_field
from ..kernels.balls import BallKernels
from ..kernels.exact import kernels_for
from ..kernels.generic import Kernels, Rows
from ..posing.asking import ask
from ..posing.declaration import Pair, answer_function
from ..posing.signatures import BasisLike, To
from ..posing.weighted_nodes import EnclosedRule, WeightedNodes, christoffel_numbers
from ..proof.inputs import Given, Input, Inputs, Role
from ..proof.problem import Cost, Lines
from ..support.limits import check_limit
from ..systems.bases.recurrence import Custom
from ..systems.basis import Basis, read_basis
from ..systems.zeros import own_zeros, parameters_of, placed
from ..values.affine_family import affine
from ..values.numbers import Numbers, object_array
from ..values.orthogonal import orthogonal_polynomials
from ..values.precision import ARITHMETIC_LOCK
from ..values.scalars import Scalar, from_sympy, read_count


@answer_function()
def gauss(
    n: int, basis: BasisLike = "legendre", *, to: To = None, digits: int | None = None
) -> Pair:
    """The n nodes and weights with ∫ f·ω = Σ w_i·f(x_i), for each f of degree below 2n.

    ω is the weight function under which the basis is orthogonal, as in `scipy.special.roots_*`. On
    an `interval` it keeps its values, so the weights grow with the length. For a `recurrence`, the
    integral of ω is taken to be 1.

    Parameters
    ----------
    n : int
        The number of nodes, at least 1.
    basis : str or Basis
        A name, or an object of `gv.bases` without symbols in its parameters.
    to : {"exact", "float64", "float32", "arb"}, optional
        The kind of result; floats are correctly rounded. It is exact unless the basis holds a
        float.

    Returns
    -------
    nodes, weights : vectors
        The nodes are `gv.nodes.zeros(basis, n)`.

    Raises
    ------
    InputError
        If n is not a positive whole number, or the basis is not orthogonal.

    Examples
    --------
    >>> [list(vector) for vector in gauss(2, "chebyshev")]
    [[-sqrt(2)/2, sqrt(2)/2], [pi/2, pi/2]]
    >>> float(gauss(100, "hermite", to="float64")[1][0])
    5.908067865031207e-79
    """
    n = read_count("the number of nodes", n, 1)
    check_limit("operations", _operations(n), "the estimated number of operations")
    return ask(lambda functions: Gauss(read_basis(functions), n), to, digits, None, basis)


def _operations(n: int) -> int:
    """Horner's rule at each node, on numbers of a few bits a node."""
    return n * n * (16 + n // 8)


class Gauss(EnclosedRule):
    not_in_a_finite_field = "a finite field has no weight functions, so no Gauss rules"

    def __init__(self, basis: Basis, n: int) -> None:
        self.lines, self.zeros = n, own_zeros(basis, n)
        self.roots = self.zeros.fastest()
        nodes = placed(self.roots, basis, basis.interval)
        self.inputs = Inputs(
            nodes=Input(nodes, Role.NODES, "basis"),
            scale=Input(Numbers([integral_of_the_weight(basis, basis.interval)]), argument="basis"),
        )

    def compute(self, kernels: Kernels, lines: Rows, given: Given) -> Lines:
        assert isinstance(kernels, BallKernels)
        real = BallKernels(kernels.bits, is_real=True)
        t = real.load(self.roots)
        if sigma := self.zeros.pearson:  # Then p_{n−1} is a multiple of σ·p_n′ at the nodes.
            slopes = real.differences(t, range(self.lines))
            shares = 1 / (real.evaluate(real.integers(sigma), t) * slopes * slopes)
            weights = shares[lines] / shares.sum()
        else:
            weights = christoffel_numbers(real, self.zeros, t, lines)
        return np.stack([given["nodes"][lines], weights * given["scale"]], axis=1)

    def cost(self) -> Cost:
        return Cost(_operations(self.lines), 2 * self.lines)

    def pose_exactly(self) -> WeightedNodes:
        """The weights are the residues of N/p_n. N follows the recurrence from its second step."""
        n, terms = self.lines, self.zeros.terms
        numerator = _coefficients(terms[1:n] + terms[n + 1 :]) if n > 1 else Numbers([fmpq(1)])
        return WeightedNodes(
            self.inputs["nodes"], numerator, _coefficients(terms), self.roots, self.inputs["scale"]
        )


def integral_of_the_weight(basis: Basis, ends: Numbers | None) -> Scalar:
    """With the basis's own interval mapped onto `ends`."""
    exponents = (
        () if isinstance(basis, Custom) else parameters_of(basis, 1).rational_values().values()
    )
    for exponent in exponents:  # sympy writes out the Γ of a whole number.
        check_limit("exponent", 4 * int(exponent), "the digits in the integral of the weight")
    with ARITHMETIC_LOCK:
        total = fmpq(1) if isinstance(basis, Custom) else from_sympy(basis.squared_norm(0))
    if ends is None:
        return total
    (a, b), (low, high) = ends.values, basis.own_interval
    return affine(affine(fmpq(-1), b, a), fmpq(0), affine(total, fmpq(0), fmpq(1, high - low)))


def _coefficients(terms: tuple[Scalar, ...]) -> Numbers:
    """Of the monic polynomial with these levels and couplings."""
    if Numbers(terms).is_rational:
        return Numbers(orthogonal_polynomials(fmpq_poly, terms)[0].coeffs())
    field, (elements,) = exact_field(Numbers(terms))
    kernels, n = kernels_for(field), (len(terms) + 1) // 2
    before, current = kernels.zeros(0), kernels.integers([1])
    for level, coupling in zip(elements[:n], (kernels.zero, *elements[n:])):
        following = kernels.multiply(current, object_array([-level, kernels.one]), n + 1)
        following[: len(before)] -= before * coupling
        before, current = current, following
    with ARITHMETIC_LOCK:
        return Numbers(from_sympy(field.expression(c)) for c in current)
