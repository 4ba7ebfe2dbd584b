"""Expressions that a recurrence has made share their parts, and each is looked at once."""

import sympy

from gvan_exact.fields import atoms
from gvan_exact.fields.exact import exact_field
from gvan_exact.parsing.objects import read_vector


def test_a_recurrence_in_gamma_of_a_half_is_taken_apart_once(monkeypatch):
    root = term = sympy.gamma(sympy.S.Half)
    for _ in range(16):  # Written out it has 2^16 leaves, yet each step gives the same number.
        term = sympy.Add(term, sympy.Mul(term, root, evaluate=False), evaluate=False) / (1 + root)
    visits, operands = [], atoms.operands
    monkeypatch.setattr(atoms, "operands", lambda node: visits.append(node) or operands(node))
    _, ((found, expected),) = exact_field(read_vector("terms", [term, root]))
    assert (found - expected).is_zero() and len(visits) < 500
