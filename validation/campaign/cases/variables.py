"""Several variables, by plain elimination on products of the bases' explicit sums."""

from __future__ import annotations

import itertools
import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from random import Random

import gvan_exact as gv

from .. import bases, inputs, reals
from .. import rationals as r
from ..case import Case, Entry, job
from ..rationals import ONE, ZERO, Matrix, Plain, Q, Vector
from ..rectangles import weighted_pseudo_inverse
from ..scales import Scale, combination

Index = tuple[int, ...]
Point = Sequence[Plain]
Polynomial = dict[Index, Q]


def _coordinate(draw: Random, terms: int) -> Callable[[], Plain]:
    """Few different values give singular sets, and true zeros. Many complex ones are slow."""
    start = draw.choice([1, 1000, 1e-3])
    kinds: list[Callable[[], Plain]] = [
        lambda: draw.randint(-2, 2),
        lambda: float(draw.randint(0, 4000)),
        lambda: Fraction(draw.randint(-9, 9), draw.randint(1, 4)),
        lambda: draw.uniform(-1, 1),
        lambda: draw.uniform(-1, 1),
        lambda: start * (1 + draw.randint(-9, 9) * 1e-5),
        lambda: complex(draw.randint(-3, 3), draw.randint(-2, 2)),
    ]
    return draw.choice(kinds if terms < 4 else kinds[:-1])


class _Space:
    """A basis in up to three variables, and points: one for each function, and one of `extra`."""

    def __init__(
        self, draw: Random, extra: Sequence[int] = (0,), scaled: bool = True, poles: bool = True
    ) -> None:
        d = self.variables = draw.choice([1, 2, 2, 2, 3])
        name, arguments = self._choose_exponents(draw, d)
        counts, is_plain = [max(own) + 1 for own in zip(*self.exponents)], draw.random() < 0.4
        self.factors = [bases.monomial(draw, count) for count in counts]
        for k, count in enumerate(() if is_plain else counts):
            factor = bases.any_basis(draw, count, scaled)
            if poles or min(map(min, factor.functions)) >= 0:
                self.factors[k] = factor
        of = [factor.for_the_library() for factor in self.factors]
        for factor, used in zip(self.factors, zip(*self.exponents)):
            # A pole of a function that no product uses is no pole of the basis.
            factor.functions = [
                p if j in used else {0: ONE} for j, p in enumerate(factor.functions)
            ]
        self.options = {"basis": getattr(gv.bases, name)(*arguments, of=of)}
        self.terms = len(self.exponents)
        self.coordinate = _coordinate(draw, self.terms)
        points = [self.point() for _ in range(200)]
        count = max(1, self.terms + draw.choice(extra))
        self.x = ([list(p) for p in dict.fromkeys(map(tuple, points))] + points)[:count]
        if len(set(map(tuple, self.x))) < count:  # A repeat is another error than a singular V.
            self.x = [[draw.random() for _ in range(d)] for _ in range(count)]
        self.y: list[Plain] = [draw.choice([1, 0, -3, draw.random()]) for _ in self.x]

    def _choose_exponents(self, draw: Random, d: int) -> tuple[str, tuple[object, ...]]:
        degree, every = draw.randint(0, 4 - d), list(itertools.product(range(3), repeat=d))
        if (kind := draw.random()) < 0.45:
            found = (e for e in itertools.product(range(degree + 1), repeat=d) if sum(e) <= degree)
            self.exponents = sorted(found, key=lambda e: (sum(e), [-j for j in e]))
            return "total_degree", (degree, d)
        if kind < 0.7:
            degrees = draw.sample([2, 1, 0] if d > 2 else [2, 1, 1], d)
            self.exponents = list(itertools.product(*(range(j + 1) for j in degrees)))
            return "tensor", (degrees,)
        self.exponents = draw.sample(every, draw.randint(1, min(len(every), 4)))
        return "products", (self.exponents,)

    def point(self) -> list[Plain]:
        return [self.coordinate() for _ in range(self.variables)]

    def values(self, point: Point, order: Iterable[int] = itertools.repeat(0)) -> Vector:
        own = [f.values(x, k) for f, x, k in zip(self.factors, point, order)]
        return [math.prod((v[j] for v, j in zip(own, e)), start=ONE) for e in self.exponents]

    def rows(self) -> Matrix:
        return list(map(self.values, self.x))

    def scales(self) -> list[Scale]:
        own = [factor.scales() for factor in self.factors]
        return [math.prod((s[j] for s, j in zip(own, e)), start=Scale()) for e in self.exponents]

    def coefficients(self, weights: Vector | None = None) -> Matrix:
        """From the values to the coefficients."""
        return r.least_squares(self.rows(), weights or [ONE] * len(self.x))

    def operator(self, draw: Random) -> tuple[object, Callable[[Point], Vector]]:
        """An `order`, and its values on the functions. Each term spares one of them."""
        degrees = [[max(e for e, c in p.items() if c) for p in f.functions] for f in self.factors]
        tops = ([own[j] for own, j in zip(degrees, e)] for e in draw.choices(self.exponents, k=2))
        terms = {
            tuple(draw.randint(0, max(0, min(j, 2))) for j in top): draw.choice([1, -2, 0.1])
            for top in tops
        }
        if draw.random() < 0.5:
            terms = {next(iter(terms)): 1}

        def apply(point: Point) -> Vector:
            rows = [self.values(point, order) for order in terms]
            return r.apply(r.transpose(rows), r.vector(terms.values()))

        return (next(iter(terms)) if list(terms.values()) == [1] else terms), apply

    def case(
        self,
        function: str,
        arguments: tuple[object, ...],
        truth: Callable[[], Sequence[Entry]],
        in_finite_field: bool = True,
        **options: object,
    ) -> Case:
        constants = [z for f in self.factors for p in f.functions for z in (*p.values(), f.slope)]
        is_real = not any(z.imag for z in constants)
        is_real &= not any(
            f.options.get("orthonormal") or "j" in repr(f.arguments) for f in self.factors
        )
        # The campaign widens only lists into balls, which is slow for many coordinates.
        given = (self.x if len(self.x) < 5 else tuple(self.x), *arguments)
        return Case(function, given, truth, self.options | options, in_finite_field and is_real)


@job
def points_square(draw: Random) -> Case:
    v, function = _Space(draw), draw.choice(["inverse", "inverse", "solve", "det"])

    def truth() -> list[Entry]:
        scales = v.scales()
        if function == "det":
            return [combination([(r.determinant(v.rows()), math.prod(scales, start=Scale()))])]
        table = r.inverse(v.rows())
        if function == "solve":
            table = [[z] for z in r.apply(table, r.vector(v.y))]
        return [combination([(z, scale**-1)]) for row, scale in zip(table, scales) for z in row]

    return v.case(function, (v.y,) * (function == "solve"), truth)


@job
def points_matrix(draw: Random) -> Case:
    v = _Space(draw, (-1, 0, 2))
    return v.case(
        "matrix", (), lambda: [combination([z]) for row in v.rows() for z in zip(row, v.scales())]
    )


@job
def points_rectangle(draw: Random) -> Case:
    v = _Space(draw, (-2, -1, 0, 1, 3), scaled=False)
    function = draw.choice(["pinv", "lstsq", "singular_values", "cond"])
    if function in ("singular_values", "cond"):
        v.x = v.x[:3]

    def truth() -> Sequence[Entry]:
        rows = v.rows()
        if function in ("pinv", "lstsq"):
            inverse = weighted_pseudo_inverse(rows, [Fraction(1)] * v.terms)
            return r.flat(inverse) if function == "pinv" else r.apply(inverse, r.vector(v.y))
        pair = (rows, r.adjoint(rows)) if len(rows) <= v.terms else (r.adjoint(rows), rows)
        squares = reals.eigenvalues(gram := r.product(*pair))
        if function == "singular_values":
            return list(map(reals.square_root, squares))
        r.inverse(gram)
        (a, b), (c, d) = reals.bracket(squares[0]), reals.bracket(squares[-1])
        return [reals.square_root(reals.between(a / d, b / c))]

    return v.case(function, (v.y,) * (function == "lstsq"), truth, function in ("pinv", "lstsq"))


@job
def points_derivative(draw: Random) -> Case:
    function = draw.choice(["interpolate", "fit", "derivative_weights", "derivative_weights"])
    v = _Space(draw, (0,) if function == "interpolate" else (0, 1, 4))
    at, (order, apply) = [v.point(), draw.choice(v.x)][: draw.randint(1, 2)], v.operator(draw)

    def truth() -> Vector:
        weights = r.product(list(map(apply, at)), v.coefficients())
        is_rule = function == "derivative_weights"
        return r.flat(weights) if is_rule else r.apply(weights, r.vector(v.y))

    values = (v.y,) * (function != "derivative_weights")
    return v.case(function, values, truth, at=at if len(at) > 1 else at[0], order=order)


@job
def points_fit(draw: Random) -> Case:
    v = _Space(draw, (0, 1, 3, 8))
    weights = [draw.choice([1, 2, 0.3]) for _ in v.x] if draw.random() < 0.5 else None
    if draw.random() < 0.3:
        v.y = inputs.data(draw, [point[0] for point in v.x])

    def truth() -> list[Entry]:
        found = r.apply(v.coefficients((weights and r.vector(weights)) or None), r.vector(v.y))
        return [combination([(z, scale**-1)]) for z, scale in zip(found, v.scales())]

    return v.case("fit", (v.y,), truth, True, **({"weights": weights} if weights else {}))


@job
def points_regression(draw: Random) -> Case:
    v = _Space(draw, (1, 2, 4), scaled=False)

    def truth() -> list[Entry]:
        rows, y, fit = v.rows(), r.vector(v.y), v.coefficients()
        c = r.apply(fit, y)
        residual = sum((a - b).norm() for a, b in zip(r.apply(rows, c), y))
        noise = Fraction(residual) / (len(y) - v.terms)
        covariance = [[z * noise for z in row] for row in r.product(fit, r.adjoint(fit))]
        errors = [combination([(ONE, Scale(row[j].real ** 2))]) for j, row in enumerate(covariance)]
        probes = [v.values([draw.random() for _ in v.factors]) for _ in range(v.terms + 1)]
        has_constant = not r.determinant([[*row, ONE] for row in probes])
        mean = r.total(y) / len(y) if has_constant else ZERO
        spread = sum((z - mean).norm() for z in y)
        explained = [Q(1 - Fraction(residual) / spread)] if spread else []
        return [*c, *errors, *r.flat(covariance), Q.of(residual), *explained]

    return v.case("regression", (v.y,), truth, False)


def _times(*factors: Polynomial) -> Polynomial:
    product = factors[0]
    for factor in factors[1:]:
        terms: Polynomial = defaultdict(lambda: ZERO)
        for (e, a), (f, b) in itertools.product(product.items(), factor.items()):
            terms[tuple(i + j for i, j in zip(e, f))] += a * b
        product = {e: c for e, c in terms.items() if c}
    return product


def _on_the_unit_region(v: _Space, corner: Vector, edges: Matrix) -> list[Polynomial]:
    """Each function as a polynomial in s, where x = corner + s·edges."""
    zero, own = (0,) * v.variables, []
    for k, factor in enumerate(v.factors):
        t = {(*zero[:j], 1, *zero[j + 1 :]): edge[k] * factor.slope for j, edge in enumerate(edges)}
        t[zero] = factor.offset + factor.slope * corner[k]
        own.append([defaultdict[Index, Q](lambda: ZERO) for _ in factor.functions])
        for function, found in zip(factor.functions, own[-1]):
            for power, c in function.items():
                for e, z in _times({zero: c}, *[t] * power).items():
                    found[e] += z
    return [_times(*(functions[j] for functions, j in zip(own, e))) for e in v.exponents]


@job
def points_integral(draw: Random) -> Case:
    is_mass, is_box = draw.random() < 0.4, draw.random() < 0.5
    v = _Space(draw, (0,) if is_mass else (0, 0, 3), poles=False)
    pool: list[Plain] = [0, 1, -1, 2, Fraction(1, 3), 0.75]
    first, *others = ([draw.choice(pool) for _ in v.factors] for _ in range(v.variables + 1))
    edges = [[Q.of(b) - a for a, b in zip(first, vertex)] for vertex in others]
    if is_box:
        edges = [[z * (j == k) for k, z in enumerate(edges[0])] for j in range(v.variables)]
    volume = r.determinant(edges).real

    def integral(p: Polynomial) -> Q:
        """Dirichlet's formula, on the unit simplex."""
        if is_box:
            return r.total(c / math.prod(j + 1 for j in e) for e, c in p.items()) * volume
        terms = (
            c * math.prod(map(math.factorial, e)) / math.factorial(sum(e) + len(e))
            for e, c in p.items()
        )
        return r.total(terms) * abs(volume)

    def truth() -> Vector:
        functions, fit = _on_the_unit_region(v, r.vector(first), edges), v.coefficients()
        if not is_mass:
            return r.apply(r.transpose(fit), list(map(integral, functions)))
        gram = [[integral(_times(p, q)) for q in functions] for p in functions]
        return r.flat(r.product(r.transpose(fit), r.product(gram, fit)))

    region: dict[str, object] = {"simplex": [first, *others]}
    region = {"a": first, "b": others[0]} if is_box else region
    return v.case("mass_matrix" if is_mass else "quadrature_weights", (), truth, True, **region)
