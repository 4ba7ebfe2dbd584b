"""Bases in several variables: each function is a product of one factor for each variable."""

from __future__ import annotations

import itertools
import math
import operator
from collections.abc import Iterable
from typing import TYPE_CHECKING, NoReturn

import numpy as np
from flint import fmpq

from ...parsing.objects import listed, read_array
from ...support.caching import cached_property
from ...support.docstrings import documented
from ...support.errors import InputError, brief
from ...support.limits import check_limit
from ...values.scalars import read_count
from ..basis import Basis, read_basis
from .monomial import MONOMIAL

if TYPE_CHECKING:
    import sympy

Index = tuple[int, ...]  # A whole number for each variable.

_documented = documented(
    """
    of : str or Basis, or one for each variable
        The basis in one variable whose function j stands for x^j, with its interval and scaling.
    Basis
        For `basis=`. The nodes are then an array with a row for each point.
    InputError
        If a number is not whole or is negative, or `of` lacks one of the functions.
""",
    returns="Basis",
)


@_documented
def total_degree(degree: int, variables: int, *, of: object = "monomial") -> Basis:
    """The products up to a total degree: by degree, then by falling powers of the first variable.

    Parameters
    ----------
    degree : int
        The largest sum of the exponents.
    variables : int
        The number of coordinates of a point.

    Examples
    --------
    >>> import gvan_exact as gv
    >>> list(gv.matrix([["x", "y"]], basis=gv.bases.total_degree(2, 2)))
    [1, x, y, x**2, x*y, y**2]
    """
    degree, variables = read_count("degree", degree), read_count("variables", variables, 1)
    check_limit("nodes", max(degree, variables**2), "the size of the basis")
    check_limit("nodes", math.comb(degree + variables, degree) * variables, "the size of the basis")
    exponents: list[Index] = [()]
    for _ in range(variables):
        exponents = [(*e, j) for e in exponents for j in reversed(range(degree - sum(e) + 1))]
    return Products(f"total_degree({degree}, {variables})", sorted(exponents, key=sum), of)


@_documented
def tensor(degrees: Iterable[int], *, of: object = "monomial") -> Basis:
    """The products up to a degree in each variable, the last fastest, as in `polyvander2d`.

    Parameters
    ----------
    degrees : sequence of int
        One for each variable.

    Examples
    --------
    >>> import gvan_exact as gv
    >>> list(gv.matrix([["x", "y"]], basis=gv.bases.tensor([1, 2])))
    [1, y, y**2, x, x*y, x*y**2]
    """
    (highest,) = read_indices("degrees", degrees, 1)
    return Products(f"tensor({brief(list(highest))})", below([highest]), of)


@_documented
def products(exponents: Iterable[Iterable[int]], *, of: object = "monomial") -> Basis:
    """The products with these exponents, in the order given.

    Parameters
    ----------
    exponents : sequence of tuple of int
        For each function, an exponent for each variable.

    Examples
    --------
    >>> import gvan_exact as gv
    >>> list(gv.matrix([["x", "y"]], basis=gv.bases.products([(0, 0), (2, 0), (1, 3)])))
    [1, x**2, x*y**3]
    """
    found, seen = read_indices("exponents", exponents, 2), dict[Index, int]()
    for k, index in enumerate(found):
        if seen.setdefault(index, k) != k:
            raise InputError(f"exponents[{k}] repeats {brief(index)}")
    return Products(f"products({brief(found)})", found, of)


def read_indices(name: str, data: object, axes: int) -> list[Index]:
    """One index for `axes=1`, and a list of them for 2."""
    numbers, shape = read_array(name, data)
    if len(shape) != axes:
        form = "(1, 2)" if axes == 1 else "[(0, 0), (1, 2)]"
        raise InputError(f"{name} must have a number for each variable, as in {form}")
    for value in numbers.values:
        if not isinstance(value, fmpq) or value.q != 1 or value < 0:
            raise InputError(f"{name} must hold whole numbers, at least 0, not {brief(value)}")
    check_limit("exponent", int(max(numbers.values)), f"the largest number in {name}")
    return list(map(tuple, np.reshape(list(map(int, numbers.values)), (-1, shape[-1])).tolist()))


def below(indices: Iterable[Index]) -> list[Index]:
    """In lexicographic order, each index that nowhere exceeds one of these."""
    found: set[Index] = set()
    for index in sorted(indices, reverse=True):
        if index not in found:
            check_limit("nodes", len(found) + box_size(index), "the number of monomials")
            found.update(itertools.product(*(range(j + 1) for j in index)))
    return sorted(found)


def pair_sums(indices: list[Index]) -> list[Index]:
    """α + β for each two of them, row by row: the exponents in a matrix of products."""
    return [tuple(map(operator.add, p, q)) for p in indices for q in indices]


def box_size(index: Index) -> int:
    return math.prod(j + 1 for j in index)


def variable_names(count: int) -> list[str]:
    return list("xyz"[:count]) if count <= 3 else [f"x{k + 1}" for k in range(count)]


class Products(Basis):
    """Function j is the product over the variables k of `factors[k]`'s `exponents[j][k]`-th."""

    size: int
    variables: int

    def __init__(self, label: str, exponents: list[Index], of: object = MONOMIAL) -> None:
        self.exponents, self.size, self.variables = exponents, len(exponents), len(exponents[0])
        of = listed(of)
        given = list(map(read_basis, of if isinstance(of, list | tuple) else [of]))
        if len(given) not in (1, self.variables) or any(f.variables for f in given):
            raise InputError(f"of must be a basis in one variable, or a list of {self.variables}")
        factors, columns = given * (self.variables // len(given)), list(map(set, zip(*exponents)))
        self.factors = [factor.for_only(used) for factor, used in zip(factors, columns)]
        # How many functions of each factor are formed. Bernstein's depend on that number.
        self.counts = [f.size or max(j) + 1 for f, j in zip(self.factors, columns)]
        for factor, count, used in zip(self.factors, self.counts, columns):
            if max(used) >= count:
                raise InputError(f"{factor!r} has {count} function(s), but {label} needs more")
        if set(given) != {MONOMIAL}:
            label = f"{label[:-1]}, of={given[0] if len(given) == 1 else given!r})"
        super().__init__(label, None, any(factor.orthonormal for factor in given))

    def __repr__(self) -> str:
        return self.label

    def values(self, *arguments: object) -> NoReturn:
        """`PointOperator` forms the products, from the values of the factors."""
        raise InputError(f"{self!r} takes points, but this needs a basis in one variable")

    recurrence = values  # type: ignore[assignment]

    def squared_norm(self, j: int) -> sympy.Expr:
        pairs = zip(self.factors, self.exponents[j])
        return math.prod(factor.squared_norm(e) for factor, e in pairs if factor.orthonormal)

    def name_of(self, j: int) -> str:
        names = []
        for factor, e, x in zip(self.factors, self.exponents[j], variable_names(self.variables)):
            if factor is not MONOMIAL:
                names.append(f"p_{e}({x})")
            elif e:
                names.append(f"{x}^{e}" if e > 1 else x)
        return "*".join(names) or "1"

    @cached_property
    def partial_degrees(self) -> list[Index] | None:
        """A bound on each function's degree in each variable; `None` unless all are polynomials."""
        bounds = [factor.degrees(count) or [-1] for factor, count in zip(self.factors, self.counts)]
        if min(map(min, bounds)) < 0:
            return None
        return [tuple(own[j] for own, j in zip(bounds, index)) for index in self.exponents]

    @cached_property
    def powers(self) -> list[Index]:
        """The exponents of monomials that make up the functions, about any centre."""
        if self.partial_degrees is None:
            raise InputError(f"the library has no formula for the integrals of {self!r}")
        return below(self.partial_degrees)

    @cached_property
    def spans_its_powers(self) -> bool:
        """The functions are independent, so they do if they are as many."""
        degrees = self.partial_degrees
        is_possible = degrees is not None and max(map(box_size, degrees)) <= self.size
        return is_possible and len(self.powers) == self.size

    def has_constant(self, count: int) -> bool:
        """A factor gives 1 by its function of degree 0 or, as Bernstein's does, by all of them."""
        needed = []
        for factor, own in zip(self.factors, self.counts):
            degrees = factor.degrees(own) or []
            needed.append([degrees.index(0)] if 0 in degrees else range(own))
            if not factor.has_constant(own):
                return False
        return set(self.exponents).issuperset(itertools.product(*needed))
