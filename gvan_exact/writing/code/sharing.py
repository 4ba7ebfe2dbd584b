"""Which parts of a result's formulas are needed more than once, and so are worth a variable.

sympy's `cse` rewrites the formulas, and parts constants that must be rounded together. Here they
stay as they are: only the order of a sum's or a product's operations is chosen.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

import sympy
from sympy import Add, Expr, Mul

_MOST_COMPARED = 40  # A longer sum or product is not searched for a shorter one inside it.


class Sharing:
    """Factors that terms have in common are taken out, as in Horner's rule.

    That turns the 2^N terms of the ESPs back into their recurrence, of N² operations.
    """

    def __init__(self, entries: Iterable[Expr]) -> None:
        entries = list(entries)
        self._operands: dict[Expr, list[Expr]] = {}
        self._count_uses(entries)
        self._reuse_shorter_ones()
        self._uses = self._count_uses(entries)

    def is_shared(self, node: Expr) -> bool:
        return self._uses[node] > 1

    def operands(self, node: Expr) -> list[Expr]:
        """What `node` is computed from."""
        if node.is_Add or node.is_Mul:
            if node not in self._operands:
                self._operands[node] = (
                    _with_common_factors_out(node) if node.is_Add else [*node.args]
                )
            return self._operands[node]
        if _is_reciprocal(node):
            return [node.base**-node.exp]
        return list(node.args) if node.is_Pow or node.is_Function else []

    def _count_uses(self, entries: list[Expr]) -> Counter[Expr]:
        uses, waiting = Counter[Expr](), list(entries)
        while waiting:
            node = waiting.pop()
            # The divisor is shared and not its reciprocal, which would cost another rounding.
            if not _is_reciprocal(node) and not _is_negation(node):
                uses[node] += 1
            if uses[node] <= 1:
                waiting += self.operands(node)
        return uses

    def _reuse_shorter_ones(self) -> None:
        """h1 + h2 + h3 becomes (h1 + h2) + h3 if h1 + h2 is needed too, and products likewise."""
        known = {(node.func, frozenset(parts)): node for node, parts in self._operands.items()}
        for (operation, parts), node in known.items():
            for part in self._operands[node] if 2 < len(parts) <= _MOST_COMPARED else ():
                shorter = known.get((operation, parts - {part}))
                if shorter is not None and not part.is_number:  # Constants stay together.
                    self._operands[node] = [shorter, part]
                    break


def _is_reciprocal(node: Expr) -> bool:
    return bool(node.is_Pow and node.exp.is_Integer and node.exp < 0 and not node.is_number)


def _is_negation(node: Expr) -> bool:
    return bool(node.is_Mul and len(node.args) == 2 and node.args[0] == -1)


def _with_common_factors_out(total: Expr) -> list[Expr]:
    """The terms of a sum, with those that begin with the same factor joined in one product."""
    factors = {term: set(_varying_factors(term)) for term in total.args}
    in_order = sorted(set().union(*factors.values()), key=sympy.default_sort_key)
    rank = {factor: k for k, factor in enumerate(in_order)}
    groups = defaultdict(list)
    for term, found in factors.items():
        groups[min(found, key=rank.__getitem__, default=term)].append(term)
    terms = []
    for group in groups.values():
        common = set.intersection(*map(factors.__getitem__, group))
        rests = [_without(common, term) for term in group if len(group) > 1]
        # (x − a) + (x − b) would become 2x − a − b, which cancels where the differences did not.
        if rests and not any(rest.is_Add for rest in rests):
            terms.append(Mul(*common, Add(*rests)))
        else:
            terms += group
    return terms


def _varying_factors(term: Expr) -> Iterator[Expr]:
    return (factor for factor in Mul.make_args(term) if not factor.is_number)


def _without(common: set[Expr], term: Expr) -> Expr:
    return Mul(*(factor for factor in Mul.make_args(term) if factor not in common))
