"""The matrix V as the user describes it: nodes, multiplicities, basis and number of terms."""

from __future__ import annotations

import copy
import itertools

import numpy as np
from flint import fmpq

from ..fields.equality import check_distinct
from ..parsing.foreign import unwrapped
from ..parsing.objects import read_nodes_and_infinity, read_vector
from ..proof.inputs import Input, Inputs, Role
from ..proof.symmetry import Symmetry, symmetries
from ..support.caching import cached_property
from ..support.errors import InputError, RepeatedNodesError
from ..support.limits import check_limit
from ..values.affine_family import AffineFamily, on_interval
from ..values.numbers import Numbers
from ..values.precision import ARITHMETIC_LOCK
from ..values.scalars import from_parts, from_sympy, parts, read_count, to_sympy
from .bases.bernstein import Bernstein
from .bases.monomial import MONOMIAL
from .bases.powers import Powers
from .basis import Basis, ThreeTerm, read_basis

_REPEATS_ON_PURPOSE = ". To prescribe derivatives at a node, list it once and use multiplicities="


class System:
    """`nodes` are the finite ones. `infinity` is the row of the node at infinity, if any."""

    def __init__(
        self,
        nodes: Numbers,
        basis: Basis = MONOMIAL,
        terms: int | None = None,
        counts: list[int] | None = None,
        infinity: int | None = None,
        argument: str | None = None,
    ) -> None:
        """`argument` is the caller's word for the nodes, if it has another."""
        self.nodes, self.basis, self._counts, self.infinity = nodes, basis, counts, infinity
        self.size = (len(nodes) if counts is None else sum(counts)) + (infinity is not None)
        self.terms = terms or self.size
        self.is_simple = self.size == len(nodes)
        self.is_monomial = basis is MONOMIAL
        constants = {} if self.is_monomial else self._constants()
        self.inputs = Inputs(nodes=Input(nodes, Role.NODES, argument), **constants)

    def _constants(self) -> dict[str, Input | None]:
        """The basis's parameters, its interval and its scales, each `None` if it has none."""
        basis, scales = self.basis, None
        if basis.size not in (None, self.terms):
            raise InputError(f"{basis!r} has {basis.size} function(s), but {self.terms} are needed")
        if basis.orthonormal:
            with ARITHMETIC_LOCK:
                squares = (1 / basis.squared_norm(j) for j in range(self.terms))
                scales = Numbers(from_sympy(square ** to_sympy(fmpq(1, 2))) for square in squares)
        parameters = basis.parameters(self.terms)
        found = {"parameters": parameters, "interval": basis.interval, "scales": scales}
        return {name: Input(z, argument="basis") if z else None for name, z in found.items()}

    def with_basis(self, basis: Basis) -> System:
        argument = self.inputs.argument("nodes")
        return System(self.nodes, basis, self.terms, self._counts, self.infinity, argument)

    def unscaled(self) -> tuple[System, Numbers | None]:
        """The system without its orthonormal scaling, and the factor that each function loses."""
        if not self.basis.orthonormal:
            return self, None
        plain = copy.copy(self.basis)
        plain.orthonormal = False
        return self.with_basis(plain), self.inputs["scales"]

    def by_span(self) -> System:
        """For an answer that depends only on the space which the functions span."""
        if self.is_monomial:
            return self
        return self.with_basis(MONOMIAL) if self.basis.spans_polynomials else self.unscaled()[0]

    @property
    def is_plain(self) -> bool:
        """Whether it is the ordinary Vandermonde matrix."""
        return self.is_monomial and self.is_simple

    @property
    def is_fourier(self) -> bool:
        return self.nodes.is_roots_of_unity and self.is_plain and self.terms == self.size > 2

    @property
    def is_bernstein(self) -> bool:
        return type(self.basis) is Bernstein and self.is_simple and self.terms == self.size

    @property
    def singular(self) -> str | None:
        """What to say if V is singular, where distinct nodes do not rule that out."""
        if self.basis.spans_polynomials:
            return None
        degrees = self.basis.degrees(self.terms)
        cause = " or undefined" if degrees is None or min(degrees) < 0 else ""
        return f"the matrix of {self.basis!r} is singular{cause} at these nodes"

    @cached_property
    def has_opposite_rows(self) -> bool:
        """Whether it has x and −x under powers that are all even or all odd, and so is singular."""
        if not isinstance(self.basis, Powers) or len({e % 2 for e in self.basis.exponents}) > 1:
            return False
        if (nodes := self.own_nodes) is None:
            return False
        if self.basis.interval is not None and self.nodes.is_rational:
            return False  # They may be labels in GF(p^k), where the interval maps them otherwise.
        keys, images = nodes.images(0, False), nodes.images(2, False)
        negatives = (image for key, image in zip(keys, images) if key != image)
        return min(self.basis.exponents) >= 0 and not set(keys).isdisjoint(negatives)

    @cached_property
    def multiplicities(self) -> list[int]:
        return [1] * len(self.nodes) if self._counts is None else self._counts

    @cached_property
    def rows(self) -> list[tuple[int, int] | None]:
        """For each row of V, its node and its order of derivative; `None` for infinity."""
        rows: list[tuple[int, int] | None]
        rows = [(i, order) for i, m in enumerate(self.multiplicities) for order in range(m)]
        if self.infinity is not None:
            rows.insert(self.infinity, None)
        return rows

    @cached_property
    def first_rows(self) -> list[int]:
        """For each node, the row that holds its value."""
        return [row for row, place in enumerate(self.rows) if place is not None and place[1] == 0]

    @cached_property
    def own_nodes(self) -> Numbers | None:
        """The nodes in the basis's own variable, where they are known without any algebra."""
        nodes, interval = self.nodes, self.basis.interval
        if interval is None:
            return nodes
        if not interval.is_real or interval.is_symbolic:
            return None
        if isinstance(nodes, AffineFamily):
            twin = on_interval(nodes.base, interval, self.basis.own_interval)
            return nodes.base if twin.base_and_map()[1:] == nodes.base_and_map()[1:] else None
        if interval.values == self.basis.own_interval:
            return nodes
        if not (interval.is_rational and nodes.is_rational):
            return None
        (a, b), (low, high) = interval.values, self.basis.own_interval
        slope, pairs = (high - low) / (b - a), map(parts, nodes.values)
        return Numbers(from_parts(low + (real - a) * slope, imag * slope) for real, imag in pairs)

    @cached_property
    def node_symmetries(self) -> list[Symmetry]:
        """Those of `own_nodes` that their multiplicities and the basis share."""
        counts, turns = self.multiplicities, self.basis.turns
        if not turns or self.own_nodes is None:
            return []
        found = (g for g in symmetries(self.own_nodes) if g.quarter_turns in turns)
        return [g for g in found if [counts[k] for k in g.permutation] == counts]

    @property
    def symmetries(self) -> list[Symmetry]:
        """Those that just permute the rows of V."""
        return self.node_symmetries if self.is_simple else []

    @cached_property
    def known_zeros(self) -> np.ndarray | None:
        """What the basis knows: a mask with a row for each node and a column for each function."""
        if not self.is_simple or self.own_nodes is None:
            return None
        return self.basis.known_zeros(self.own_nodes, self.terms)

    @cached_property
    def origin(self) -> int | None:
        """The node that evidently is 0, if the coefficients are the Taylor coefficients there."""
        if not self.is_monomial:
            return None
        pairs = zip(self.nodes.images(0, False), self.nodes.images(2, False))
        return next((k for k, (node, negative) in enumerate(pairs) if node == negative), None)

    @property
    def degree(self) -> int:
        """About the highest power of a node in V, for estimates of cost."""
        degrees = None if self.basis.spans_polynomials else self.basis.degrees(self.terms)
        return max(map(abs, degrees)) + 1 if degrees else self.terms

    @property
    def inverse_growth(self) -> float:
        """About how many times as many bits an exact entry of V⁻¹ has as all the nodes have."""
        return 2 * self.degree / (len(self.nodes) or 1)

    @property
    def coordinates(self) -> list[Numbers]:
        """The nodes, as a list for each variable."""
        return [self.nodes]

    def check_distinct(self) -> None:
        check_distinct(self.nodes)

    @property
    def recurrence_loss(self) -> int:
        """Bits that balls lose in a three-term recurrence, where they grow by 1 + √2 a step."""
        return 0 if self.is_monomial else 13 * self.terms // 10

    @property
    def solve_operations(self) -> int:
        if self.is_bernstein:
            return self.size**2 * self.size.bit_length()
        return self.size ** (2 if isinstance(self.basis, ThreeTerm) else 3)


def read_system(
    nodes: object,
    multiplicities: object = None,
    basis: object = "monomial",
    terms: int | None = None,
    *,
    is_square: bool = True,
    infinity: bool = False,
    name: str = "nodes",
    repeats_hint: str = _REPEATS_ON_PURPOSE,
) -> System:
    """Unless `is_square`, nodes may repeat, and `terms` defaults to the size of the basis."""
    if (functions := read_basis(basis)).variables:
        raise InputError(f"{functions!r} takes points, but this needs a basis in one variable")
    allows_infinity = infinity and functions is MONOMIAL
    given = (read_nodes_and_infinity if allows_infinity else read_vector)(name, nodes)
    counts = None if multiplicities is None else _read_multiplicities(multiplicities, len(given))
    infinite, row = given.infinite_positions(), None
    if infinite:
        if len(infinite) > 1:
            raise RepeatedNodesError(f"{name}[{infinite[0]}] and {name}[{infinite[1]}] are both oo")
        counts = counts or [1] * len(given)
        if counts.pop(infinite[0]) > 1:
            raise InputError("the node at infinity cannot have a multiplicity above 1")
        given = given.pick(itertools.filterfalse(infinite[0].__eq__, range(len(given))))
        row = sum(counts[: infinite[0]])
    if terms is not None:
        check_limit("nodes", terms := read_count("terms", terms, 1), "the number of terms")
    if is_square:
        check_distinct(given, name, infinite[0] if infinite else None, repeats_hint)
    terms = terms or (None if is_square else functions.size)
    return System(given, functions, terms, counts, row, name)


def _read_multiplicities(multiplicities: object, count: int) -> list[int]:
    multiplicities = unwrapped(multiplicities)
    given = list(itertools.islice(multiplicities, count + 1)) if np.iterable(multiplicities) else []
    if len(given) != count:
        raise InputError(f"multiplicities must be a list of {count} numbers, one for each node")
    counts = [read_count(f"multiplicities[{k}]", m, 1) for k, m in enumerate(given)]
    check_limit("nodes", sum(counts), "the sum of the multiplicities")
    return counts


def what_matters(basis: object, has_derivatives: object) -> str:
    """Which of `origin=` and `unit=` can change an answer that depends only on the basis's span.

    Polynomials keep their span under a shift and a scaling, but a derivative has a unit.
    """
    if not read_basis(basis).spans_polynomials:
        return "origin and unit"
    return "" if has_derivatives is None or has_derivatives is False else "unit"
