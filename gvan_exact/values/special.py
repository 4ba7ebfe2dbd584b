"""sympy's functions in Arb. Each entry takes balls, in the order of sympy's arguments.

Arb puts the variable first where sympy puts the order first. On a branch cut each entry gives the
side that sympy does. One that the two define differently somewhere gives NaN there.
"""

from __future__ import annotations

from collections.abc import Callable

import sympy
from flint import acb, arb, fmpq

OnBalls = Callable[..., acb | arb]

NAN = acb(arb.nan(), arb.nan())
_I, _HALF = acb(0, 1), fmpq(1, 2)


def _of_real(function: Callable[..., acb | arb]) -> OnBalls:
    def restricted(*z: acb) -> acb | arb:
        return function(*(x.real for x in z)) if all(x.imag.is_zero() for x in z) else NAN

    return restricted


def _order_first(method: OnBalls) -> OnBalls:
    return lambda order, z: method(z, order)


def _whole(z: acb) -> int | None:
    return int(n) if z.is_exact() and (n := z.unique_fmpz()) is not None else None


def _lambert_w(z: acb, branch: acb = acb(0)) -> acb:  # noqa: B008
    return NAN if (k := _whole(branch)) is None else z.lambertw(k)


def _polygamma(order: acb, z: acb) -> acb:
    """Other orders have several definitions."""
    return NAN if (n := _whole(order)) is None or n < 0 else z.polygamma(order)


def _spherical(method: OnBalls) -> OnBalls:
    """For a whole order. The roots are taken apart, so that their cuts cancel that of `method`."""

    def function(order: acb, z: acb) -> acb:
        if _whole(order) is None:
            return NAN
        return acb((acb.pi() / 2).sqrt() / z.sqrt() * method(z, order + _HALF))

    return function


def _hankel(sign: int) -> OnBalls:
    return lambda order, z: z.bessel_j(order) + sign * _I * z.bessel_y(order)


def _real_where(function: OnBalls, condition: Callable[..., bool]) -> OnBalls:
    """Real arguments that meet the condition give a real value, which Arb's ball may not show."""

    def sharpened(*z: acb) -> acb | arb:
        is_real = all(x.imag.is_zero() for x in z) and condition(*(x.real for x in z))
        return function(*z).real if is_real else function(*z)

    return sharpened


def _is_before_the_singularities(n: arb, *others: arb) -> bool:
    """Whether 1 − n·sin²t and 1 − m·sin²t are positive all the way from 0 to the amplitude."""
    *amplitude, m = others
    reach = amplitude[0].sin() ** 2 if amplitude and 2 * abs(amplitude[0]) < arb.pi() else 1
    return bool(n * reach < 1 and m * reach < 1)


_atanh = _real_where(acb.atanh, lambda x: abs(x) < 1)
_SAME_NAME = (
    "exp sin cos tan cot sec csc sinh cosh tanh coth sech csch asin acos atan asinh acosh "
    "sinc conjugate arg gamma erf erfc erfi li elliptic_k elliptic_f"
)
_OTHER_NAME = {
    "Ei": "ei",
    "Si": "si",
    "Ci": "ci",
    "Shi": "shi",
    "Chi": "chi",
    "sign": "sgn",
    "airyai": "airy_ai",
    "airybi": "airy_bi",
    "fresnels": "fresnel_s",
    "fresnelc": "fresnel_c",
    "loggamma": "lgamma",
    "RisingFactorial": "rising",
}
_ORDER_FIRST = {
    **{f"bessel{kind}": f"bessel_{kind}" for kind in "jyik"},
    "expint": "expint",
    "lowergamma": "gamma_lower",
    "uppergamma": "gamma_upper",
}

FUNCTIONS: dict[type, OnBalls] = {
    **{getattr(sympy, name): getattr(acb, name) for name in _SAME_NAME.split()},
    **{getattr(sympy, name): getattr(acb, its) for name, its in _OTHER_NAME.items()},
    **{getattr(sympy, name): _order_first(getattr(acb, its)) for name, its in _ORDER_FIRST.items()},
    sympy.log: lambda z, base=None: z.log() if base is None else z.log() / base.log(),
    sympy.Abs: abs,
    sympy.re: lambda z: z.real,
    sympy.im: lambda z: z.imag,
    sympy.floor: lambda z: acb(z.real.floor(), z.imag.floor()),
    sympy.ceiling: lambda z: acb(z.real.ceil(), z.imag.ceil()),
    sympy.acot: lambda z: (1 / z).atan(),
    sympy.asec: lambda z: (1 / z).acos(),
    sympy.acsc: lambda z: (1 / z).asin(),
    sympy.atanh: _atanh,
    sympy.acoth: lambda z: _atanh(1 / z),
    sympy.asech: lambda z: (1 / z).acosh(),
    sympy.acsch: lambda z: (1 / z).asinh(),
    sympy.atan2: _of_real(lambda y, x: NAN if y.is_zero() and x.is_zero() else arb.atan2(y, x)),
    sympy.factorial: lambda z: (z + 1).gamma(),
    sympy.binomial: lambda n, k: (n - k + 1).rising(k) * (k + 1).rgamma(),
    sympy.FallingFactorial: lambda z, k: (z - k + 1).rising(k),
    sympy.beta: lambda *z: z[0].gamma() * z[-1].gamma() * (z[0] + z[-1]).rgamma(),
    sympy.polygamma: _real_where(_polygamma, lambda *_: True),
    sympy.harmonic: lambda n, s=1: (
        (n + 1).digamma() + arb.const_euler() if s == 1 else acb(s).zeta() - acb(s).zeta(n + 1)
    ),
    sympy.erfinv: _of_real(arb.erfinv),
    sympy.erfcinv: _of_real(arb.erfcinv),
    sympy.Li: lambda z: z.li(offset=True),
    sympy.hankel1: _hankel(1),
    sympy.hankel2: _hankel(-1),
    sympy.jn: _spherical(acb.bessel_j),
    sympy.yn: _spherical(acb.bessel_y),
    sympy.airyaiprime: lambda z: z.airy_ai(derivative=1),
    sympy.airybiprime: lambda z: z.airy_bi(derivative=1),
    sympy.LambertW: _lambert_w,
    sympy.elliptic_e: lambda *z: z[0].elliptic_e() if len(z) == 1 else acb.elliptic_e_inc(*z),
    sympy.elliptic_pi: _real_where(
        lambda *z: (acb.elliptic_pi if len(z) == 2 else acb.elliptic_pi_inc)(*z),
        _is_before_the_singularities,
    ),
    sympy.polylog: _real_where(_order_first(acb.polylog), lambda _, x: x < 1),
    sympy.zeta: _real_where(acb.zeta, lambda s, a=1: a > 0 or s.is_integer()),
    sympy.dirichlet_eta: lambda s, a=None: s.dirichlet_eta() if a is None else NAN,
}
