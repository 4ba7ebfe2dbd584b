"""Results as a Fortran 2008 module: correctly rounded constants, or functions of the symbols."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from flint import fmpq
from mpmath import libmp

from ...arithmetic.mpmatrix import raw_nearest
from ...support.errors import InputError, RangeWarning, brief, warn
from ...values.rounding import FORMATS, Format
from ...values.scalars import dyadic
from ..output import Output
from ..spelling import Entry, comment, is_finite, is_integer, is_single, spell, stand_ins
from .identifiers import Identifiers

_RESERVED = {
    *("iso_fortran_env", "int64", "real32", "real64", "real128"),
    *("cmplx", "kind", "out", "reshape"),
}
# Fortran 2008's procedures. A result of such a name would hide it wherever the module is used.
_INTRINSICS = """
    abs achar acos acosh adjustl adjustr aimag aint all allocated alog alog10 amax0 amax1 amin0
    amin1 amod anint any asin asinh associated atan atan2 atanh atomic_define atomic_ref bessel_j0
    bessel_j1 bessel_jn bessel_y0 bessel_y1 bessel_yn bge bgt bit_size ble blt btest cabs ccos
    ceiling cexp char clog command_argument_count conjg cos cosh count cpu_time cshift csin csqrt
    dabs dacos dasin datan datan2 date_and_time dble dcos dcosh ddim dexp digits dim dint dlog
    dlog10 dmax1 dmin1 dmod dnint dot_product dprod dshiftl dshiftr dsign dsin dsinh dsqrt dtan
    dtanh eoshift epsilon erf erfc erfc_scaled execute_command_line exp exponent extends_type_of
    findloc float floor fraction gamma get_command get_command_argument get_environment_variable
    huge hypot iabs iachar iall iand iany ibclr ibits ibset ichar idim idint idnint ieor ifix
    image_index index int ior iparity is_contiguous is_iostat_end is_iostat_eor ishft ishftc isign
    lbound lcobound leadz len len_trim lge lgt lle llt log log10 log_gamma logical maskl maskr
    matmul max max0 max1 maxexponent maxloc maxval merge merge_bits min min0 min1 minexponent minloc
    minval mod modulo move_alloc mvbits nearest new_line nint norm2 not null num_images pack parity
    popcnt poppar precision present product radix random_number random_seed range real repeat
    rrspacing same_type_as scale scan selected_char_kind selected_int_kind selected_real_kind
    set_exponent shape shifta shiftl shiftr sign sin sinh size sngl spacing spread sqrt storage_size
    sum system_clock tan tanh this_image tiny trailz transfer transpose trim ubound ucobound unpack
    verify
"""
_COLUMNS, _WIDTH = 132, 120  # What the standard allows in a line, and the code in one of ours.
_MOST_LINES = 250  # It allows a statement 255 continuation lines.
QUAD_DIGITS = 36  # Any two numbers of 113 bits differ within this many digits.
_PROOF_TO_SPARE = 2**20  # `digits=d` holds 32 bits more than d digits, and all but 2 are proved.


class Kind(NamedTuple):
    name: str
    format: Format

    def literal(self, value: fmpq) -> str:
        """Of a number that this kind holds. A compiler's rounding gives it back."""
        if self.format.bits <= 53:
            return f"{int(value.p) / int(value.q)!r}_{self.name}"
        return f"{libmp.to_str(raw_nearest(value, self.format.bits), QUAD_DIGITS)}_{self.name}"


REAL32, REAL64 = Kind("real32", FORMATS["float32"]), Kind("real64", FORMATS["float64"])
REAL128 = Kind("real128", Format(113, -16494, 16384))


def write_fortran(outputs: Sequence[Output], wanted: Kind = REAL64) -> str:
    names = Identifiers(_RESERVED | set(_INTRINSICS.split()), ignores_case=True)
    results = names.of_results(outputs, "result")
    module = names.take(f"{results[0]}_mod")
    kinds, constants, functions = set(), [], []
    for output, name in zip(outputs, results):
        kind = REAL32 if is_single(output.first) and wanted is REAL64 else wanted
        if output.is_symbolic:
            functions += _function(output.padded(), name, kind, module)
        else:
            constants += _constant(output.padded(), name, kind)
        kinds.add("int64" if is_integer(output.first) else kind.name)
    return "\n".join(
        [
            f"module {module}",
            f"  use, intrinsic :: iso_fortran_env, only: {', '.join(sorted(kinds))}",
            "  implicit none",
            *constants,
            *(["contains", *functions] if functions else []),
            f"end module {module}",
        ]
    )


def _constant(output: Output, name: str, kind: Kind) -> list[str]:
    type_, literals = _integers(output) if is_integer(output.first) else _floats(output, kind)
    notes = ["" if isinstance(v, np.number | int) else comment(v, output.digits) for v in output]
    declared = name + _subscripts(output.shape)
    if not output.shape:
        return [_statement(f"  {type_}, parameter :: {name} = {literals[0]}", notes[0])]
    if len(literals) > _MOST_LINES:
        places = (_subscripts([k + 1 for k in place]) for place in np.ndindex(output.shape))
        data = (f"  data {name}{place} / {literal} /" for place, literal in zip(places, literals))
        return [f"  {type_}, protected :: {declared}", *map(_statement, data, notes)]
    opening, closing = "[", "]"
    if output.dimensions > 1:
        order = range(output.dimensions, 0, -1)
        opening, closing = "reshape([", f"], {list(output.shape)}, order={list(order)})"
    ends = [", &"] * (len(literals) - 1) + [" &"]
    return [
        _statement(f"  {type_}, parameter :: {declared} = {opening}") + " &",
        *(_noted(f"    {literal}{end}", note) for literal, end, note in zip(literals, ends, notes)),
        f"  {closing}",
    ]


def _integers(output: Output) -> tuple[str, list[str]]:
    if any(abs(int(value)) >= 2**63 for value in output):
        raise InputError("Fortran's integers have 64 bits; write this result in another format")
    return "integer(int64)", [f"{value}_int64" for value in output]


def _floats(output: Output, kind: Kind) -> tuple[str, list[str]]:
    if not all(map(is_finite, output)):
        raise InputError("Fortran has no literal for infinity or NaN; use another format")
    if kind is REAL128:
        _check_enough_digits(output)
    if isinstance(output.first, np.inexact):
        is_complex = isinstance(output.first, np.complexfloating)
        texts = [[f"{spell(p, None)}_{kind.name}" for p in (v.real, v.imag)] for v in output]
    else:
        rounded = [_nearest(value, kind, output.digits) for value in output]
        is_complex = any(imag != 0 for _, imag in rounded)
        texts = [list(map(kind.literal, parts)) for parts in rounded]
    if is_complex:
        return f"complex({kind.name})", [f"({real}, {imag})" for real, imag in texts]
    return f"real({kind.name})", [real for real, _ in texts]


def _check_enough_digits(output: Output) -> None:
    needed = math.floor(REAL128.format.bits * math.log10(2))
    if isinstance(output.first, np.inexact) or (output.digits or needed) < needed:
        raise InputError(
            f"real128 has {needed} digits, and this result has fewer: ask for an exact result, or "
            "for digits=40"
        )


def _nearest(value: Entry, kind: Kind, digits: int | None) -> list[fmpq]:
    format, parts = kind.format, stand_ins(value, kind.format)
    rounded = list(map(format.nearest, parts))
    if max(map(abs, rounded)) >= dyadic(1, int(format.overflow_exponent)):
        raise InputError(f"{brief(comment(value))} is out of the range of Fortran's {kind.name}")
    if any(part != 0 and near == 0 for part, near in zip(parts, rounded)):
        warn(f"a nonzero value is written as 0 in {kind.name}", RangeWarning)
    if digits is not None and kind is REAL128:
        doubt = fmpq(1, 10**digits * _PROOF_TO_SPARE)
        if any(format.nearest(p - p * doubt) != format.nearest(p + p * doubt) for p in parts):
            raise InputError(
                f"{digits} digits leave it open how {brief(comment(value, digits))} rounds to "
                "real128: ask for more, or for an exact result"
            )
    return rounded


def _function(output: Output, name: str, kind: Kind, module: str) -> list[str]:
    from .languages import Fortran

    names = Identifiers(_RESERVED | {name.lower(), module.lower()}, ignores_case=True)
    formulas = Fortran(output, names, kind.format, kind.name, kind.literal)
    codes = list(map(formulas.code, output))
    type_ = "real" if all(code.is_real for code in codes) else "complex"
    arguments = ", ".join(formulas.names.values())
    lines = [
        _statement(
            f"  pure function {name}({arguments}) result(out)", "; ".join(formulas.renamings())
        ),
        _statement(f"    real({kind.name}), intent(in) :: {arguments}"),
        f"    {type_}({kind.name}) :: out{_subscripts(output.shape)}",
    ]
    for step_type, is_real in (("real", True), ("complex", False)):
        variables = ", ".join(step.name for step in formulas.steps if step.is_real == is_real)
        for some in textwrap.wrap(variables):
            lines.append(f"    {step_type}({kind.name}) :: {some.removesuffix(',')}")
    lines += (_statement(f"    {step.name} = {step.text}") for step in formulas.steps)
    for place, value, code in zip(np.ndindex(output.shape), output, codes):
        target = f"out{_subscripts([k + 1 for k in place])}"
        lines.append(_statement(f"    {target} = {code.text}", comment(value) * code.is_rounded))
    return [*lines, f"  end function {name}"]


def _subscripts(numbers: Sequence[int]) -> str:
    return f"({', '.join(map(str, numbers))})" if numbers else ""


def _statement(text: str, note: str = "") -> str:
    """With `&` on both sides, a line may break anywhere."""
    if len(text) > _WIDTH:
        pieces = textwrap.wrap(text, _WIDTH, drop_whitespace=False, break_on_hyphens=False)
        text = "&\n      &".join(pieces)
    return _noted(text, note)


def _noted(line: str, note: str) -> str:
    """A note that does not fit beside the line stands above it."""
    beside = f"{line}  ! {note}" if note else line
    if len(beside.rpartition("\n")[2]) <= _COLUMNS:
        return beside
    return "\n".join([*(f"    ! {piece}" for piece in textwrap.wrap(note, _WIDTH)), line])
