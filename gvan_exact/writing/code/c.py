"""Results as C11: correctly rounded hexadecimal floats, or a function of the symbols."""

from __future__ import annotations

import hashlib
import math
from collections.abc import Sequence

import numpy as np

from ..output import Output
from ..spelling import Entry, comment, is_integer, is_single, nearest_double
from .identifiers import Identifiers

_KEYWORDS = """
    alignas alignof asm auto bool break case char const constexpr continue default do double else
    enum extern false float for goto if inline int long nullptr register restrict return short
    signed sizeof static static_assert struct switch thread_local true typedef typeof union unsigned
    void volatile while main linux unix
"""
# What <math.h> and <complex.h> declare, and what compilers know without a header.
_OTHER_NAMES = """
    I complex imaginary CMPLX CMPLXF CMPLXL INFINITY NAN HUGE_VAL errno signgam float_t double_t
    fpclassify isfinite isinf isnan isnormal signbit abs div exit free index malloc printf rand
    remove signal time MAXFLOAT math_errhandling sincos
    M_E M_LOG2E M_LOG10E M_LN2 M_LN10 M_PI M_PI_2 M_PI_4 M_1_PI M_2_PI M_2_SQRTPI M_SQRT2 M_SQRT1_2
"""
_FUNCTIONS = """
    acos asin atan atan2 cos sin tan acosh asinh atanh cosh sinh tanh exp exp2 exp10 expm1 frexp
    ilogb ldexp log log10 log1p log2 logb modf scalb scalbn scalbln cbrt fabs hypot pow sqrt erf
    erfc gamma lgamma tgamma ceil floor nearbyint rint lrint llrint round lround llround trunc fmod
    remainder remquo copysign nan nextafter nexttoward fdim fmax fmin fma finite drem significand j0
    j1 jn y0 y1 yn abs arg imag real conj proj
"""
_RESERVED = {*_KEYWORDS.split(), *_OTHER_NAMES.split()} | {
    prefix + name + suffix
    for name in _FUNCTIONS.split()
    for prefix in ("", "c")
    for suffix in ("", "f", "l")
}

Source = tuple[list[str], str]  # The headers that it needs, and a definition.


# glibc hides these macros from clang, and MinGW lacks them. A sum x + y*I would not do: it loses
# the sign of a zero, and turns an infinity into NaN.
_COMPLEX_MACROS = {"CMPLX": "double", "CMPLXF": "float"}
_DEFINITION = """#ifndef {macro}
#define {macro}(x, y) __builtin_complex(({kind})(x), ({kind})(y))
#endif"""


def write_c(outputs: Sequence[Output], is_header: bool = False) -> str:
    """A header may be included in several files of a program, and twice in one."""
    names = Identifiers(_RESERVED).of_results(outputs, "result")
    sources = [_source(output.padded(), name) for output, name in zip(outputs, names)]
    headers = sorted({header for needed, _ in sources for header in needed})
    definitions = [text for _, text in sources]
    if is_header:
        definitions = [
            f"static {'inline ' * output.is_symbolic}{text}"
            for output, text in zip(outputs, definitions)
        ]
    macros = [
        _DEFINITION.format(macro=macro, kind=kind)
        for macro, kind in _COMPLEX_MACROS.items()
        if any(f"{macro}(" in text for text in definitions)
    ]
    text = "\n".join([*(f"#include <{h}>" for h in headers), *macros, *definitions])
    return _guarded(text) if is_header else text


def _guarded(text: str) -> str:
    """The guard depends on the content, so that one header cannot hide another of the same name."""
    guard = f"GVAN_{hashlib.sha256(text.encode()).hexdigest()[:16].upper()}_H"
    return f"#ifndef {guard}\n#define {guard}\n{text}\n#endif"


def _source(output: Output, name: str) -> Source:
    extent = "".join(f"[{length}]" for length in output.shape)
    if output.is_symbolic:
        return _function(output, name, extent or "[1]")
    return (_integers if is_integer(output.first) else _floats)(output, name + extent)


def _integers(output: Output, declarator: str) -> Source:
    least, greatest = min(map(int, output)), max(map(int, output))
    if least >= 0 and greatest < 2**64:
        kind, form = "unsigned long long", "{}ULL"
    elif max(-least, greatest) < 2**63:
        kind, form = "long long", "{}LL"
    else:
        kind, form = "char *const", '"{}"'
    values = output.nested(lambda value: form.format(comment(value)), "{}")
    return [], f"const {kind} {declarator} = {values};"


def _floats(output: Output, declarator: str) -> Source:
    pairs = output.map(lambda value: (nearest_double(value), comment(value, output.digits)))
    numbers = np.array([number for number, _ in pairs])
    is_complex, single = numbers.dtype.kind == "c", is_single(output.first)

    def cell(pair: tuple[np.inexact, str]) -> str:
        real, imag = (_literal(part, single) for part in (pair[0].real, pair[0].imag))
        literal = f"CMPLX{'F' * single}({real}, {imag})" if is_complex else real
        return f"{literal} /* {pair[1]} */"

    headers = ["complex.h"] * is_complex + ["math.h"] * (not np.isfinite(numbers).all())
    kind = ("float" if single else "double") + " complex" * is_complex
    return headers, f"const {kind} {declarator} = {pairs.nested(cell, '{}')};"


def _literal(value: Entry, single: bool) -> str:
    if math.isfinite(value):
        return float(value).hex() + "f" * single
    return "NAN" if math.isnan(value) else "INFINITY" if value > 0 else "-INFINITY"


def _function(output: Output, name: str, extent: str) -> Source:
    from .languages import C

    formulas = C(output, Identifiers(_RESERVED))
    codes = list(map(formulas.code, output))
    is_complex = not all(code.is_real for code in codes)
    parameters = [
        f"double {argument}" + f" /* {comment(unknown)} */" * (argument != str(unknown))
        for unknown, argument in formulas.names.items()
    ]
    parameters.append(f"double{' complex' * is_complex} out{extent}")
    lines = [f"void {name}({', '.join(parameters)})", "{"]
    for step in formulas.steps:
        lines.append(
            f"    const double{' complex' * (not step.is_real)} {step.name} = {step.text};"
        )
    for place, value, code in zip(np.ndindex(output.shape or (1,)), output, codes):
        index = "".join(f"[{k}]" for k in place)
        exact = f" /* {comment(value)} */" if code.is_rounded else ""
        lines.append(f"    out{index} = {code.text};{exact}")
    return ["complex.h"] * formulas.has_been_complex + ["math.h"], "\n".join([*lines, "}"])
