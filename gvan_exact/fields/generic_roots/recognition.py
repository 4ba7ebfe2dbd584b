"""Find the orbits among the inputs: in families, or as `CRootOf` inside expressions."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from flint import fmpq, fmpq_poly

from ...values.complex_roots import ChosenRoots, IrreducibleRoots, Root
from ...values.numbers import Numbers, object_array
from ...values.precision import ARITHMETIC_LOCK
from ...values.roots import RealFamily, closed_forms, monic
from ...values.scalars import Scalar, from_sympy, to_sympy
from ..effort import spend
from .field import Element, GenericRoots
from .orbits import Orbit

if TYPE_CHECKING:
    import sympy

_FACTORING = 3  # The effort of factoring a master polynomial, over the cube of its degree.


def generic_roots(inputs: Sequence[Numbers]) -> tuple[GenericRoots, list[np.ndarray]] | None:
    """A field for the inputs, and each as an array of its elements; `None` without any orbit."""
    if all(numbers.is_rational for numbers in inputs):
        return None
    spend(_FACTORING * max(len(x) * isinstance(x, RealFamily) for x in inputs) ** 3)
    with ARITHMETIC_LOCK:
        reader = _Reader(inputs)
        if not reader.orbits:
            return None
        return reader.field, [object_array(reader.elements(numbers)) for numbers in inputs]


def _is_factored(numbers: Numbers) -> bool:
    return isinstance(numbers, RealFamily) and bool(numbers.base_and_map()[0].factors())


class _Reader:
    def __init__(self, inputs: Sequence[Numbers]) -> None:
        self.orbits: list[Orbit] = []
        scalars: list[Scalar] = []
        for numbers in inputs:
            if isinstance(numbers, RealFamily) and _is_factored(numbers):
                base, *line = numbers.base_and_map()
                scalars += line
                for factor, positions in base.factors():
                    if factor.degree() > 1 and self._number(factor) is None:
                        self.orbits.append(Orbit(factor, base, positions))
            elif isinstance(numbers, ChosenRoots):
                scalars += numbers.scalars.values
                for roots in numbers.orbits:
                    self._added(roots)
            else:
                scalars += numbers.values
        self.atoms: dict[sympy.Expr, Element] = {}
        if irrational := [to_sympy(value) for value in scalars if not isinstance(value, fmpq)]:
            self._read_atoms(irrational)
        else:
            self.field = GenericRoots(self.orbits, (), ())

    def _number(self, polynomial: fmpq_poly) -> int | None:
        return next((k for k, o in enumerate(self.orbits) if o.polynomial == polynomial), None)

    def _added(self, roots: IrreducibleRoots) -> int:
        """The number of their orbit, which may be new."""
        if (number := self._number(polynomial := roots.master_polynomial())) is None:
            self.orbits.append(Orbit(polynomial, roots, range(len(roots))))
        return len(self.orbits) - 1 if number is None else number

    def _read_atoms(self, expressions: list[sympy.Expr]) -> None:
        import sympy

        from ...values.enclosure import has_only_real_roots, integer_polynomial
        from ..atoms import atoms_of

        # For an atom: its orbit and rank, and the c and s with root = c + s·atom.
        found, known = atoms_of(expressions), dict[sympy.Expr, tuple[int, int, fmpq, fmpq]]()
        has_long_roots = any(isinstance(atom, sympy.CRootOf) for atom in found)
        for number, orbit in enumerate(self.orbits if any(a.is_number for a in found) else ()):
            for rank in orbit.representatives if has_long_roots or not orbit.has_long_roots else ():
                shift, rest = to_sympy(orbit.value(rank)).as_coeff_Add()
                scale, atom = rest.as_coeff_Mul()
                known[atom] = number, rank, from_sympy(shift), from_sympy(scale)
        for atom in found:
            is_new = isinstance(atom, sympy.CRootOf) and atom not in known
            if is_new and has_only_real_roots(atom.poly):
                polynomial = monic(integer_polynomial(atom.poly))
                if (index := self._number(polynomial)) is None:
                    roots, index = Numbers(closed_forms(polynomial)), len(self.orbits)
                    self.orbits.append(Orbit(polynomial, roots, range(len(roots))))
                known[atom] = index, atom.index, fmpq(0), fmpq(1)
            elif is_new:
                number = self._added(IrreducibleRoots(monic(integer_polynomial(atom.poly))))
                source = self.orbits[number].source
                assert isinstance(source, IrreducibleRoots)
                known[atom] = number, source.ranks_of([atom])[0], fmpq(0), fmpq(1)
        others = [atom for atom in found if atom not in known]
        squares = [from_sympy(atom**2) if (atom**2).is_Rational else None for atom in others]
        self.field = GenericRoots(self.orbits, others, squares)
        self.atoms = {atom: self.field.generator(k) for k, atom in enumerate(others)}
        for atom in known.keys() & found:
            number, rank, shift, scale = known[atom]
            self.atoms[atom] = (self.field.root(number, rank) - shift) / scale

    def elements(self, numbers: Numbers) -> list[Element]:
        if isinstance(numbers, ChosenRoots):
            return [
                self.field.root(self._added(z.among), z.rank)
                if isinstance(z, Root)
                else self._element(z)
                for z in numbers.roots
            ]
        if not (isinstance(numbers, RealFamily) and _is_factored(numbers)):
            return list(map(self._element, numbers.values))
        base, *line = numbers.base_and_map()
        (offset, slope), found = map(self._element, line), dict[int, Element]()
        for factor, positions in base.factors():
            number = self._number(factor)
            for rank, k in enumerate(positions):
                found[k] = -factor[0] if number is None else self.field.root(number, rank)
        return [offset + slope * found[k] for k in range(len(base))]

    def _element(self, value: Scalar) -> Element:
        if isinstance(value, fmpq):
            return value
        from ..discovery import element_of

        return element_of(to_sympy(value), self.field, self.atoms)
