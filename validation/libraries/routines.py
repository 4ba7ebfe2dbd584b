"""The routines on the page. Another is one more entry."""

from __future__ import annotations

from dataclasses import replace
from types import SimpleNamespace
from typing import Any

import gvan_exact as gv

from .routine import Input, Routine, Witness

Question = dict[str, Any]


def inverse(v: SimpleNamespace) -> Question:
    return {"nodes": v.x, "layout": "increasing"}


def solve(v: SimpleNamespace) -> Question:
    return {"nodes": v.x, "task": "solve", "rhs": v.y, "layout": "increasing"}


def det(v: SimpleNamespace) -> Question:
    return {"nodes": v.x, "task": "det", "layout": "increasing"}


def esp(v: SimpleNamespace) -> Question:
    """The coefficients of Π (t − x), from the highest, are the ESPs of −x."""
    return {"nodes": -v.x, "task": "esp"}


def fit(v: SimpleNamespace) -> Question:
    return solve(v) | {"task": "fit", "options": {"degree": v.n}}


def interpolate(v: SimpleNamespace) -> Question:
    return {"nodes": v.x, "task": "interpolate", "rhs": v.y, "options": {"at": v.t}}


def gauss_weights(v: SimpleNamespace) -> Question:
    nodes, options = gv.nodes.gauss_legendre(v.n), {"a": -1, "b": 1}
    return {"nodes": nodes, "task": "quadrature_weights", "options": options, "against": "exact"}


INTEGERS = Input("nodes 1 … n", "the nodes 1, 2, … n", "x = np.arange(1.0, n + 1)", range(2, 26))
ROOTS = Input(
    "roots of unity",
    "the n roots of unity in their natural order",
    "x = np.exp(2j * np.pi * np.arange(n) / n)",
    range(2, 101),
)
SCATTERED = Input(
    "roots of unity, scattered",
    "the same roots in the scattered order `np.argsort(np.arange(n) * 0.618 % 1)`",
    f"{ROOTS.code}[np.argsort(np.arange(n) * 0.618 % 1)]",
    range(10, 101, 10),
)
ALTERNATING = Input(
    "nodes 1 … n",
    "the nodes 1, 2, … n with the values 1, −1, 1, …",
    f"{INTEGERS.code}\ny = (-1.0) ** np.arange(n)",
    range(2, 41),
)
ON_ROOTS = Input(
    "roots of unity", "exp at the n roots of unity", f"{ROOTS.code}\ny = np.exp(x)", range(2, 41)
)
YEARS = Input(
    "years, degree n",
    "a fit of degree n to a sine over the years 1950 … 2024",
    "x = np.arange(1950.0, 2025)\ny = np.sin((x - 1950) / 12)",
    range(1, 21),
)
CENTRED = Input(
    "centred, degree n",
    "the same data moved to [−1, 1]",
    f"{YEARS.code}\nx = (x - 1987) / 37",
    range(1, 9),
)
CHEBYSHEV = Input(
    "Chebyshev nodes",
    "exp at n Chebyshev nodes, interpolated at 21 points across [−1, 1]",
    "x = np.cos(np.pi * (np.arange(n) + 0.5) / n)\ny, t = np.exp(x), np.linspace(-1, 1, 21)",
    range(2, 101),
)
GAUSS = Input(
    "n-point rule",
    "the weights of the n-point Gauss–Legendre rule, against those of the true nodes",
    "",
    range(2, 101),
)
WEIGHTED = Input("n-point rule", "the nodes and weights of its n-point rule", "", range(2, 101))

FIRST_ENTRY = Witness("The first entry of the inverse is n.", "result[0, 0]", "true = n")
CONSTANT = Witness("The constant coefficient is 2ⁿ − 1.", "result[0]", "true = 2**n - 1")
FACTORIALS = Witness(
    "The determinant is 1!·2!·…·(n − 1)!.",
    "result",
    "true = math.prod(map(math.factorial, range(n)))",
)
INNER_COEFFICIENTS = Witness(
    "The polynomial is tⁿ − 1, but for about n·10⁻¹⁶ from rounding the roots.",
    "abs(result[1:-1]).max()",
    "true = 0",
)
FITTED_CONSTANT = Witness(
    "The true constant coefficient comes from 200-digit arithmetic.",
    "result[0]",
    "with mpmath.workdps(200):\n"
    "    V = mpmath.matrix([[int(a) ** j for j in range(n + 1)] for a in x])\n"
    "    true = mpmath.lu_solve(V, list(y))[0]",
)
WORST_POINT = Witness(
    "Lagrange's formula in fractions gives the true value at the worst point.",
    "result[k]",
    "k, X = abs(result - np.exp(t)).argmax(), list(map(Fraction, x))\n"
    "terms = [math.prod((Fraction(t[k]) - b) / (a - b) for b in X if b != a) for a in X]\n"
    "true = sum(term * Fraction(value) for term, value in zip(terms, y))",
)
END_WEIGHT = Witness(
    "The first weight is 2(1 − z²) / (n·Pₙ₋₁(z))² at the first root z of Pₙ.",
    "result[0]",
    "with mpmath.workdps(40):\n"
    "    z = mpmath.cos(0.75 * mpmath.pi / (n + 0.5))\n"
    "    z = mpmath.findroot(lambda t: mpmath.legendre(n, t), z, solver='newton')\n"
    "    true = 2 * (1 - z**2) / (n * mpmath.legendre(n - 1, z)) ** 2",
)

VANDER = "np.vander(x, increasing=True)"
MP_VANDER = "V = mpmath.matrix([[mpmath.mpf(a) ** j for j in range(n)] for a in x])"
GENERAL = "This V is ill-conditioned as a general matrix, which is all that the routine sees."
MORE_DIGITS = "This is at the default of 15 digits, which `mpmath.mp.dps` raises."
ROUNDED_V = f"From n = 15 the entries of V are rounded before it sees them. {MORE_DIGITS}"


def weighted_rule(name: str, arguments: str, basis: object, peer: str) -> Routine:
    """One of SciPy's rules for a weight function. `peer` asks mpmath for the same."""
    witness = Witness(
        "The worst weight is shown beside mpmath's, from 120-digit arithmetic.",
        "result[1][k]",
        "with mpmath.workdps(120):\n"
        f"    weights = list(mpmath.mp.gauss_quadrature(n, {peer})[1])\n"
        "k = np.argmax([abs(a / b - 1) for a, b in zip(result[1], weights)])\n"
        "true = weights[k]",
    )
    return Routine(
        f"scipy.special.{name}",
        f"scipy.special.{name}({arguments})",
        lambda v: {"nodes": v.n, "task": "gauss", "basis": basis, "against": "exact"},
        WEIGHTED,
        witness=witness,
        by_entry=True,
    )


def in_mpmath(given: Input) -> tuple[Input, Input]:
    """With V as mpmath's matrix: at the default precision, and at a higher one."""
    hard = replace(given, code=f"{given.code}\n{MP_VANDER}")
    code = f"mpmath.mp.dps = 60\n{hard.code}"
    return hard, Input("60 digits", "the same with `mp.dps = 60`", code, range(5, 26, 5))


ROUTINES = [
    Routine(
        "numpy.linalg.inv",
        f"np.linalg.inv({VANDER})",
        inverse,
        INTEGERS,
        replace(ROOTS, sizes=range(2, 41)),
        FIRST_ENTRY,
        quote="If `a` is ill-conditioned, a `LinAlgError` may or may not be raised, and results "
        "may be inaccurate due to floating-point errors",
        remark=GENERAL,
    ),
    Routine(
        "numpy.linalg.solve",
        f"np.linalg.solve({VANDER}, y)",
        solve,
        ALTERNATING,
        ON_ROOTS,
        CONSTANT,
        remark=GENERAL,
    ),
    Routine(
        "numpy.linalg.det",
        f"np.linalg.det({VANDER})",
        det,
        INTEGERS,
        replace(ROOTS, sizes=range(2, 41)),
        FACTORIALS,
        remark=GENERAL,
    ),
    Routine(
        "numpy.linalg.cond",
        f"np.linalg.cond({VANDER})",
        lambda v: det(v) | {"task": "cond"},
        INTEGERS,
        replace(ROOTS, sizes=range(2, 13)),
        Witness(
            "The true singular values come from 100-digit arithmetic.",
            "result",
            f"with mpmath.workdps(100):\n    {MP_VANDER}\n    s = mpmath.svd_r(V)[1]\n"
            "true = max(s) / min(s)",
        ),
        remark="A condition number is seldom wanted to more than a digit.",
    ),
    Routine(
        "numpy.poly",
        "np.poly(x)",
        esp,
        ROOTS,
        SCATTERED,
        INNER_COEFFICIENTS,
        remark="It multiplies the factors in the order given, and the partial products grow large.",
    ),
    Routine(
        "numpy.polynomial.polynomial.polyfromroots",
        "np.polynomial.polynomial.polyfromroots(x)[::-1]",
        esp,
        ROOTS,
        INTEGERS,
        INNER_COEFFICIENTS,
    ),
    Routine(
        "numpy.polyfit",
        "np.polyfit(x, y, n)[::-1]",
        fit,
        YEARS,
        CENTRED,
        FITTED_CONSTANT,
        quote="fitting polynomial coefficients is inherently badly conditioned when the degree of "
        "the polynomial is large or the interval of sample points is badly centered",
        remark="Errors are those of the coefficients. NumPy recommends `Polynomial.fit` instead.",
    ),
    Routine(
        "numpy.polynomial.Polynomial.fit",
        "np.polynomial.Polynomial.fit(x, y, n).convert().coef",
        fit,
        replace(YEARS, sizes=range(1, 13)),
        witness=FITTED_CONSTANT,
        remark="It maps the data to [−1, 1] itself. Errors are those of the coefficients that "
        "`convert()` then gives, as for `polyfit`.",
    ),
    Routine(
        "numpy.polynomial.legendre.leggauss",
        "np.polynomial.legendre.leggauss(n)[1]",
        gauss_weights,
        GAUSS,
        witness=END_WEIGHT,
        quote="The results have only been tested up to degree 100, "
        "higher degrees may be problematic",
        by_entry=True,
    ),
    Routine(
        "scipy.special.roots_legendre",
        "scipy.special.roots_legendre(n)[1]",
        gauss_weights,
        GAUSS,
        witness=END_WEIGHT,
        by_entry=True,
    ),
    weighted_rule("roots_jacobi", "n, 1, 2", gv.bases.jacobi(1, 2), "'jacobi', 1, 2"),
    weighted_rule("roots_hermite", "n", "hermite", "'hermite'"),
    weighted_rule("roots_genlaguerre", "n, 0.5", gv.bases.laguerre(0.5), "'glaguerre', 0.5"),
    weighted_rule("roots_chebyu", "n", "chebyshev_u", "'chebyshev2'"),
    Routine(
        "scipy.signal.savgol_coeffs",
        "scipy.signal.savgol_coeffs(window, n)",
        lambda v: {
            "nodes": range(-(v.window // 2), v.window // 2 + 1),
            "task": "derivative_weights",
            "options": {"order": 0, "degree": v.n},
        },
        Input(
            "window 101, degree n",
            "smoothing with degree n over a window of 101",
            "window = 101",
            range(21),
        ),
        Input("window 11", "a window of 11", "window = 11", range(5)),
        witness=Witness("Weights that smooth must sum to 1.", "result.sum()", "true = 1"),
    ),
    Routine(
        "scipy.integrate.newton_cotes",
        "scipy.integrate.newton_cotes(n)[0]",
        lambda v: {
            "nodes": range(v.n + 1),
            "task": "quadrature_weights",
            "options": {"a": 0, "b": v.n},
        },
        Input("n steps", "the rule with n equal steps", "", range(1, 41)),
        witness=Witness(
            "The middle weight is the integral of its Lagrange polynomial.",
            "result[k]",
            "k, t = n // 2, sympy.Symbol('t')\n"
            "p = sympy.prod(sympy.Poly((t - j) / (k - j)) for j in range(n + 1) if j != k)\n"
            "true = p.integrate()(n)",
        ),
        remark="Rules of high order are rarely used, as their weights change sign.",
    ),
    Routine(
        "scipy.interpolate.lagrange",
        "scipy.interpolate.lagrange(x, y)(t)",
        interpolate,
        CHEBYSHEV,
        witness=WORST_POINT,
        quote="This implementation is numerically unstable. Do not expect to be able to use more "
        "than about 20 points even if they are chosen optimally",
    ),
    Routine(
        "scipy.interpolate.KroghInterpolator",
        "scipy.interpolate.KroghInterpolator(x, y)(t)",
        interpolate,
        CHEBYSHEV,
        witness=WORST_POINT,
        quote="degrees higher than about thirty cause problems with numerical instability",
    ),
    Routine(
        "scipy.interpolate.BarycentricInterpolator",
        "scipy.interpolate.BarycentricInterpolator(x, y, rng=0)(t)",
        interpolate,
        CHEBYSHEV,
    ),
    Routine(
        "scipy.signal.residue",
        "scipy.signal.residue([1], np.poly(x))[0]",
        lambda v: {"nodes": v.x, "task": "partial_fractions", "rhs": [1]},
        Input(
            "poles −2⁻ⁿ, −2¹⁻ⁿ",
            "the residues of 1/((s + a)(s + 2a)) with a = 2⁻ⁿ, whose coefficients are exact",
            "x = np.array([-1, -2]) / 2**n",
            range(21),
        ),
        Input("poles 1 … n", "the poles 1, 2, … n", INTEGERS.code, range(2, 6)),
        Witness("The residue at −a is 2ⁿ.", "result[0]", "true = 2**n"),
        quote="The choice of `tol` can drastically change the result if there are close poles",
        remark="Poles within `tol`, an absolute 0.001 by default, are taken for one double pole, "
        "however well their ratio parts them. The terms that it returns are those of that pole.",
    ),
    Routine(
        "scipy.stats.poisson_binom",
        "scipy.stats.poisson_binom(x).pmf(range(n + 1))",
        lambda v: {"nodes": v.x, "task": "poisson_binomial"},
        Input(
            "n probabilities",
            "n probabilities from 0.01 to 0.99",
            "x = np.linspace(0.01, 0.99, n)",
            range(2, 101, 7),
        ),
        by_entry=True,
    ),
    Routine(
        "sympy.Matrix.inv",
        "sympy.Matrix([[a**j for j in range(n)] for a in x]).inv()",
        inverse,
        replace(INTEGERS, label="nodes 1 … n, floats", words="the nodes 1.0, 2.0, … n as floats"),
        Input("integers", "the same nodes as integers", "x = list(range(1, n + 1))", range(2, 21)),
        FIRST_ENTRY,
    ),
    Routine(
        "sympy.interpolate",
        "np.vectorize(sympy.Poly(sympy.interpolate(list(zip(x, y)), sympy.Dummy())))(t)",
        interpolate,
        replace(CHEBYSHEV, label="Chebyshev nodes, floats", sizes=range(4, 21, 2)),
        Input(
            "integers",
            "the integers 0 … n − 1 with the values 1, −1, 1, …, extrapolated to n",
            "x, y, t = list(range(n)), [(-1) ** k for k in range(n)], [n]",
            range(4, 21, 4),
        ),
        WORST_POINT,
        remark="It returns the polynomial multiplied out, and that is what is evaluated.",
    ),
    Routine(
        "sympy.finite_diff_weights",
        "sympy.finite_diff_weights(1, x, 0)[-1][-1]",
        lambda v: {"nodes": v.x, "task": "derivative_weights", "options": {"order": 1}},
        Input(
            "points −n … n, floats",
            "the first derivative at 0 from the points −n … n as floats",
            "x = np.arange(-n, n + 1.0).tolist()",
            range(1, 31, 4),
        ),
        Input(
            "integers", "the same points as integers", "x = list(range(-n, n + 1))", range(1, 31, 4)
        ),
    ),
    Routine(
        "sympy.integrals.quadrature.gauss_legendre",
        "quadrature.gauss_legendre(n, 16)[1]",
        gauss_weights,
        replace(GAUSS, sizes=range(5, 31, 5)),
        witness=END_WEIGHT,
        by_entry=True,
    ),
    Routine(
        "mpmath.inverse",
        "mpmath.inverse(V)",
        inverse,
        *in_mpmath(INTEGERS),
        FIRST_ENTRY,
        remark=ROUNDED_V,
    ),
    Routine(
        "mpmath.lu_solve",
        "mpmath.lu_solve(V, list(y))",
        solve,
        *in_mpmath(ALTERNATING),
        CONSTANT,
        quote="Use qr_solve if you want more precision "
        "or have to solve a very ill-conditioned system",
        remark=ROUNDED_V,
    ),
    Routine(
        "mpmath.det",
        "mpmath.det(V)",
        det,
        *in_mpmath(INTEGERS),
        FACTORIALS,
        remark=f"It returns 0 for a matrix that it finds numerically singular. {MORE_DIGITS}",
    ),
    Routine(
        "mpmath.mp.gauss_quadrature",
        "mpmath.mp.gauss_quadrature(n, 'legendre')[1]",
        gauss_weights,
        replace(GAUSS, sizes=range(10, 101, 10)),
        witness=END_WEIGHT,
        remark=MORE_DIGITS,
        by_entry=True,
    ),
]
