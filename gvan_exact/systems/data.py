"""Columns of values on a system's rows, and the symmetries that they share with its nodes."""

from __future__ import annotations

from flint import fmpq

from ..parsing.functions import is_function, read_samples
from ..parsing.objects import Shape, read_columns
from ..proof.symmetry import Symmetry, matching_turns
from ..support.errors import InputError
from ..values.numbers import Numbers
from ..values.precision import ARITHMETIC_LOCK
from ..values.scalars import Scalar, from_sympy, to_sympy
from .system import System


def read_values(
    name: str, data: object, system: System, layout: str = "increasing"
) -> tuple[Numbers, Shape]:
    """An entry for each row of V, or a matrix of such columns: as numbers, or from a function."""
    if not is_function(data):
        if system.size > 1 and getattr(data, "is_scalar", False) and data.free_symbols:  # type: ignore[attr-defined]
            raise InputError(f"{name} is one expression; as a function, write it Lambda(x, …)")
        return read_columns(name, data, system.size)
    if layout == "paper":
        raise InputError(f'in layout "paper", {name} has an entry for each power: give numbers')
    if system.infinity is not None:
        raise InputError(f"a function has no value at the node oo: give {name} as numbers")
    return read_samples(name, data, system.coordinates, [row for row in system.rows if row])


class ValueColumns:
    def __init__(self, system: System, values: Numbers) -> None:
        self.system, self.values, self.columns = system, values, len(values) // system.size
        self._relations: dict[int, list[tuple[Symmetry, int]]] = {}

    def column(self, index: int) -> Numbers:
        return self.values.pick(range(index, len(self.values), self.columns))

    def relations(self, column: int) -> list[tuple[Symmetry, int]]:
        """The symmetries of the nodes that a column shares, as `forced_zeros` takes them."""
        if column not in self._relations:
            values = self.column(column)
            found = [(g, b) for g in self.system.symmetries for b in matching_turns(g, values)]
            self._relations[column] = found
        return self._relations[column]

    def projected(self, signs: list[tuple[Symmetry, int]]) -> Numbers:
        """For each g and sign in turn, the part (y ± y∘g) / 2, with conj(y∘g) for a mirror."""
        values, step = self.values, self.columns
        for g, sign in signs:
            moved = values.pick(k * step + column for k in g.permutation for column in range(step))
            pairs = zip(values.values, (moved.conjugate() if g.mirrored else moved).values)
            values = Numbers(_mean(y, sign, other) for y, other in pairs)
        return values

    def growth(self) -> float:
        """About how many times as many bits an exact solution's entry has as all the nodes have.

        Long rational nodes have unrelated differences, which make the common denominator about N
        times as long. For real rational data the kernels check the size as it grows, so no such
        guess is needed.
        """
        nodes, values = self.system.nodes, self.values
        is_watched = (
            self.system.is_simple and nodes.is_real and values.is_rational and values.is_real
        )
        is_long = not is_watched and nodes.is_rational and nodes.height > 24 * len(nodes)
        return self.system.size if is_long else 2


def _mean(first: Scalar, sign: int, second: Scalar) -> Scalar:
    if isinstance(first, fmpq) and isinstance(second, fmpq):
        return (first + sign * second) / 2
    with ARITHMETIC_LOCK:
        return from_sympy((to_sympy(first) + sign * to_sympy(second)) / 2)
