"""Every published method, with its source, cost and options. No other file compares a name."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Literal, TypeVar

from . import cauchy, esp, interpolation, inverse, least_squares, solve, triangular, weights
from .entries import EspMethod, EspUse, InverseMethod, Method, Need

EspName = Literal["balanced", "balanced-scaled", "traub", "mikkawy", "yang", "compensated"]
InverseName = Literal[
    "closed-form",
    "eisinberg",
    "man",
    "parker-traub",
    "bjorck-pereyra",
    "lu",
    "recursive",
    "dft-cauchy",
]
InterpolationName = Literal["horner", "newton", "barycentric", "arnoldi"]
FitName = Literal["normal-equations", "qr"]
WeightsName = Literal["fornberg"]

Entry = TypeVar("Entry", bound=Method)

_PAPER = "Hosseini, Chen and Plataniotis (arXiv:1909.08155)"


def _by_name(*entries: Entry) -> dict[str, Entry]:
    return {entry.name: entry for entry in entries}


ESPS = _by_name(
    EspMethod(
        name="balanced",
        algorithm=esp.balanced,
        source=f"{_PAPER}, Theorem 2.1",
        cost=lambda s: s.n**3,
        order_matters=False,
        divides_by_factorial=True,
    ),
    EspMethod(
        name="balanced-scaled",
        algorithm=partial(esp.balanced, scaled=True),
        source=f"{_PAPER}, Theorem 2.1, with n! spread over the steps",
        cost=lambda s: s.n**3,
        order_matters=False,
        divides_by_factorial=True,
    ),
    EspMethod(
        name="traub",
        algorithm=esp.traub,
        source="Traub (1966)",
        cost=lambda s: s.n**2,
        rows=esp.traub_rows,
    ),
    EspMethod(
        name="mikkawy",
        algorithm=esp.mikkawy,
        source="El-Mikkawy (2003)",
        cost=lambda s: s.n**2,
        on_subsets=esp.traub,
        subsets=esp.first_in_its_place,
    ),
    EspMethod(
        name="yang",
        algorithm=esp.yang,
        source="Yang and others (2009)",
        cost=lambda s: s.n**3,
        rows=esp.yang_rows,
        block=1 << 21,  # Its N² short steps cost more in calls than in cache misses.
    ),
    EspMethod(
        name="compensated",
        algorithm=esp.compensated,
        source="Jiang, Graillat, Barrio and Yang (2016)",
        cost=lambda s: s.n**2,
        rows=esp.compensated_rows,
    ),
)

INVERSES = _by_name(
    InverseMethod(
        name="closed-form",
        algorithm=inverse.closed_form,
        source=f"{_PAPER}, Theorem 2.2",
        cost=lambda s: s.n * s.esp,
        esp_use=EspUse.LEAVE_ONE_OUT,
    ),
    InverseMethod(
        name="eisinberg",
        algorithm=inverse.eisinberg,
        source="Eisinberg and Fedele (2006)",
        cost=lambda s: s.esp,
        esp_use=EspUse.WHOLE_SET,
        refuses_leave_one_out_esp=True,
    ),
    InverseMethod(
        name="man",
        algorithm=inverse.man,
        source="Man (2014)",
        cost=lambda s: s.n**3,
        esp_use=EspUse.WHOLE_SET,
    ),
    InverseMethod(
        name="parker-traub",
        algorithm=inverse.parker_traub,
        source="Parker (1964), Traub (1966), Gohberg and Olshevsky (1997)",
        cost=lambda s: s.n**2,
        applies_order=True,
    ),
    InverseMethod(
        name="bjorck-pereyra",
        algorithm=inverse.bjorck_pereyra,
        source="Björck and Pereyra (1970)",
        cost=lambda s: s.n**3,
        solver=solve.bjorck_pereyra,
        solver_cost=lambda s: s.n**2,
        solves_in_place=True,
    ),
    InverseMethod(
        name="lu",
        algorithm=triangular.inverse,
        source="Turner (1966)",
        cost=lambda s: s.n**3,
        solver=triangular.solve,
        solver_cost=lambda s: s.n**2,
    ),
    InverseMethod(
        name="recursive",
        algorithm=inverse.recursive,
        source="Ghassabeh (2016)",
        cost=lambda s: s.n**3,
    ),
    InverseMethod(
        name="dft-cauchy",
        algorithm=cauchy.inverse,
        source="Demmel (1999), Drmač, Mezić and Mohr (2019)",
        cost=lambda s: s.n**3,
        needs=Need.ROOTS_OF_UNITY,
        order_matters=False,  # It pivots.
        solver=cauchy.solve,
    ),
)

INTERPOLATIONS = _by_name(
    Method(
        name="horner",
        algorithm=interpolation.horner,
        source="Björck and Pereyra (1970), then Horner's rule",
        cost=lambda s: s.n * (s.n + s.points),
    ),
    Method(
        name="newton",
        algorithm=interpolation.newton,
        source="Newton's divided differences",
        cost=lambda s: s.n * (s.n + s.points),
    ),
    Method(
        name="barycentric",
        algorithm=interpolation.barycentric,
        source="Berrut and Trefethen (2004)",
        cost=lambda s: s.n * (s.n + s.points),
        order_matters=False,
    ),
    Method(
        name="arnoldi",
        algorithm=interpolation.arnoldi,
        source="Brubeck, Nakatsukasa and Trefethen (2021)",
        cost=lambda s: s.n**2 * (s.n + s.points),
        needs=Need.CONJUGATES,
        order_matters=False,
    ),
)

FITS = _by_name(
    Method(
        name="normal-equations",
        algorithm=least_squares.normal_equations,
        source="Gauss's normal equations",
        cost=lambda s: s.n * s.terms**2,
        needs=Need.CONJUGATES,
        order_matters=False,
    ),
    Method(
        name="qr",
        algorithm=least_squares.qr,
        source="Björck (1967)",
        cost=lambda s: s.n * s.terms**2,
        needs=Need.CONJUGATES,
        order_matters=False,
    ),
)

WEIGHTS = _by_name(
    Method(
        name="fornberg",
        algorithm=weights.fornberg,
        source="Fornberg (1988)",
        cost=lambda s: s.n**2 * s.terms * s.points,
        order_matters=False,  # `order=` is the derivative's there, so the nodes stay as given.
    ),
)

# By the name of the function in `gv.methods`, which is also that of the answer function.
METHODS: Mapping[str, Mapping[str, Method]] = {
    "esp": ESPS,
    "inverse": INVERSES,
    "solve": {name: replace(m, cost=m.solver_cost or m.cost) for name, m in INVERSES.items()},
    "interpolate": INTERPOLATIONS,
    "fit": FITS,
    "derivative_weights": WEIGHTS,
}
DEFAULT_ESP: EspName = "balanced"
