import subprocess
import sys
from pathlib import Path

import pytest

import gvan_exact as gv

# In a fresh process, where the pickle itself is what imports the package.
PROGRAM = """
import pickle, sys
old = pickle.load(open(sys.argv[1], "rb"))
import gvan_exact as gv, numpy as np
assert str(old["digits"]) == str(gv.inverse([0, 1, "3i"], digits=30))
assert (old["mp"].digits, old["ball"].bits) == (20, 70)
assert old["report"]["numpy"].error < 1e-15 and "numpy" in str(old["report"])
assert old["sweep"].sizes == [3] and old["sweep"].to_json()
assert isinstance(old["error"], gv.RepeatedNodesError) and gv.inverse in old["functions"]
assert np.array_equal(old["families"][1], gv.nodes.fekete(4))
"""
FIRST = """
assert old["field"].modulus == 0x11D and old["functions"][0] is gv.inverse
assert all(gv.inverse(x) == gv.inverse(list(x)) for x in old["families"])
"""
SECOND = """
n, b = gv.nodes, gv.bases
families = [n.chebyshev(3), n.fekete(4), n.gauss_legendre(3, 0, 1), n.roots_of_unity(4)]
families += [n.radau(3, 0, 2), n.zeros(b.jacobi(1, 2), 3), n.zeros(b.jacobi("sqrt(2)", 2), 2)]
for then, now in zip(old["families"], families):
    assert np.array_equal(gv.inverse(then, to="float64"), gv.inverse(now, to="float64"))
bases = [b.chebyshev(interval=(0, 1)), b.legendre(orthonormal=True), b.jacobi(1, 2), b.hermite()]
bases += [b.laguerre(), b.bernstein(), b.powers([0, 2, 5]), b.recurrence(1, 0, 1), b.monomial()]
for then, now in zip(old["bases"], bases, strict=True):
    assert gv.inverse([1, 2, 4], basis=then) == gv.inverse([1, 2, 4], basis=now)
fitted = gv.regression([0, 1, 2, 3], [1, 2, 2, 4], 1)
assert old["regression"].coefficients == fitted.coefficients
assert str(old["regression"]) == str(fitted) and old["field"].order == 7
assert str(old["findings"]) and old["findings"].to_json() and old["fit_report"].to_markdown()
"""


@pytest.mark.parametrize(("version", "checks"), [(1, FIRST), (2, SECOND)], ids=["v1", "v2"])
def test_what_a_release_pickled_still_loads(version, checks):
    saved = Path(__file__).parents[1] / "saved" / f"results_v{version}.pickle"
    command = [sys.executable, "-c", PROGRAM + checks, saved]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_an_old_module_is_an_attribute_too():
    assert gv.errors.InputError is gv.InputError
