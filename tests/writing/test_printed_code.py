"""Printed code is run by its own language, where that is installed, and must have its value."""

import random
import runpy
import shutil
import struct
import subprocess
from fractions import Fraction
from pathlib import Path

import mpmath
import numpy as np
import pytest
import sympy
from sympy import E, I, Rational, acos, asin, atan, cos, exp, log, pi, sin, sqrt

import gvan_exact as gv

a, b = sympy.symbols("a b")
THIRD = Rational(1, 3)
POINTS = [(2.5, 0.75), (-2.5, 0.75), (0.25, -3.0), (-0.25, -3.0)]
FORMULAS = [
    *((-2) ** THIRD * a, asin(2) * a, sqrt(1 - pi) * b, sqrt(10**25 + 7) * a, acos(-3) + a),
    *(log(-2) / a, E * a / pi, (sqrt(2) - Rational(14142135623730951, 10**16)) * a, I * a - b),
    *((sqrt(2) - Rational(141421356237, 10**11)) * b, sin(Rational(10**15, 7)) * a),
    *(sin(10**20) * a, cos(pi / 7) / b**2, sympy.CRootOf(a**5 - a - 1, 0) * b, a / 3**40),
    *(a * Rational(7**500, 3**880), sympy.GoldenRatio * a, -(a + b) / (a * b**3), a**-2, 2**a),
    *(sqrt(a), 1 / sqrt(a), a**THIRD, a ** Rational(-5, 2), a**b, (-2) ** a, (a * b) ** -THIRD),
    *(sqrt(a) * sqrt(b), log(a), log(-sqrt(a)), sqrt(-sqrt(a) * sqrt(b)), sqrt(a**2 + 1)),
    *(asin(a), acos(a), atan(a), atan(sqrt(a)), atan(-sqrt(b)), asin(sqrt(a)), acos(-sqrt(a))),
    *(sympy.atanh(a), sympy.acosh(a), sympy.asinh(sqrt(b)), sympy.cot(a), sympy.asec(a)),
    *(
        exp(sqrt(a)),
        sympy.tanh(I * a + b),
        abs(sqrt(b) + a),
        sympy.conjugate(sqrt(a)),
        (a + I) ** -3,
    ),
    *(
        I * atan(b + I),
        sympy.im(log(a)),
        sympy.Integer(0),
        THIRD,
        sqrt(2),
        1 + I,
        sqrt((a + I) ** 2 - 2 * I * a),
    ),
]


def random_formula(draw, depth):
    if depth == 0:
        return draw.choice(
            [a, b, a, b, pi, I, Rational(draw.randint(-9, 9) or 1, draw.randint(1, 4))]
        )
    x, y = random_formula(draw, depth - 1), random_formula(draw, draw.randrange(depth))
    power = x ** Rational(draw.choice([-3, -2, -1, 1, 2]), draw.randint(1, 3))
    function = draw.choice([sqrt, log, asin, acos, atan, sin])
    return draw.choice([x + y, x - y, x * y, x / y, power, function(x), function(x + y)])


def values_of(formulas):
    """By mpmath, whose branches are sympy's."""
    roots = {root: root.evalf(40) for root in sympy.Tuple(*formulas).atoms(sympy.CRootOf)}
    evaluate = sympy.lambdify((a, b), [f.xreplace(roots) for f in formulas], "mpmath")
    with mpmath.workdps(60):
        return np.array([list(map(complex, evaluate(*map(mpmath.mpf, p)))) for p in POINTS])


def output_of(*command):
    done = subprocess.run(command, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr[-2000:]
    return done.stdout


def numbers_in(text):
    return np.array(text.split(), float).view(complex)


def in_c(source, body, compiler="gcc"):
    Path("main.c").write_text(
        f"{source}#include <complex.h>\n#include <stdio.h>\n"
        'static void show(double complex z) { printf("%.17g %.17g\\n", creal(z), cimag(z)); }\n'
        f"int main(void) {{ {body} return 0; }}\n"
    )
    return run_c(compiler, "main.c")


def run_c(compiler, *files):
    flags = ["-std=c11", "-pedantic", "-Wall", "-Wextra", "-Werror"]
    output_of(compiler, *flags, *files, "-o", "main", "-lm")
    return output_of("./main")


def in_fortran(source, body):
    module = source.split()[1]
    assert max(map(len, source.splitlines())) <= 132  # gfortran lets longer comments pass.
    Path("main.f90").write_text(f"{source}program main\nuse {module}\n{body}\nend program\n")
    output_of("gfortran", "-std=f2008", "-Wintrinsic-shadow", "-Werror", "main.f90", "-o", "main")
    return output_of("./main")


def in_octave(source):
    Path("main.m").write_text(source)
    return output_of("octave", "--no-gui", "--no-init-file", "--quiet", "main.m")


def in_julia(source):
    Path("main.jl").write_text(source, encoding="utf-8")
    return output_of("julia", "--startup-file=no", "--compile=min", "-O0", "main.jl")


def in_python(source, **names):
    Path("written.py").write_text(source, encoding="utf-8")
    return runpy.run_path("written.py", {"np": np, "Fraction": Fraction} | names)


def formulas_in_c(formulas, compiler="gcc"):
    source = gv.write(formulas, format="c")
    kind = "double complex" if "complex out" in source else "double"
    calls = (
        f"result({x}, {y}, out); for (int k = 0; k < {len(formulas)}; k++) show(out[k]);\n"
        for x, y in POINTS
    )
    return numbers_in(in_c(source, f"{kind} out[{len(formulas)}];\n{''.join(calls)}", compiler))


def formulas_in_fortran(formulas, format="fortran", kind="real64"):
    calls = (
        f"print '(2es30.20e4)', cmplx(result({x}_{kind}, {y}_{kind}), kind=8)" for x, y in POINTS
    )
    return numbers_in(in_fortran(gv.write(formulas, format=format), "\n".join(calls)))


def formulas_in_octave(formulas):
    source = gv.write(formulas, format="matlab", name="w")
    loop = f"for p = {np.transpose(POINTS).tolist()}".replace("], [", "; ")
    show = "printf('%.17g %.17g\\n', [real(w), imag(w)].');"
    return numbers_in(in_octave(f"{loop}\na = p(1); b = p(2);\n{source}{show}\nend\n"))


def formulas_in_julia(formulas):
    loop = f'for p in {POINTS}, z in result(p...); println(real(z), " ", imag(z)); end'
    return numbers_in(in_julia(gv.write(formulas, format="julia") + loop))


def formulas_in_numpy(formulas):
    source = gv.write(formulas, format="numpy", name="w")
    found, of_numpys = (
        np.ravel([in_python(source, a=kind(x), b=kind(y))["w"] for x, y in POINTS])
        for kind in (float, np.float64)
    )
    assert of_numpys == pytest.approx(found, rel=1e-9, abs=1e-12)
    return found


def needs(program):
    return pytest.mark.skipif(shutil.which(program) is None, reason=f"needs {program}")


C_COMPILERS = [pytest.param(name, marks=needs(name)) for name in ("gcc", "clang")]
RUNNERS = [
    pytest.param(formulas_in_numpy, id="numpy"),
    pytest.param(formulas_in_c, id="c", marks=needs("gcc")),
    pytest.param(
        lambda formulas: formulas_in_c(formulas, "clang"), id="clang", marks=needs("clang")
    ),
    pytest.param(formulas_in_fortran, id="fortran", marks=needs("gfortran")),
    pytest.param(
        lambda formulas: formulas_in_fortran(formulas, "fortran128", "real128"),
        id="fortran128",
        marks=needs("gfortran"),
    ),
    pytest.param(formulas_in_octave, id="octave", marks=needs("octave")),
    pytest.param(formulas_in_julia, id="julia", marks=needs("julia")),
]


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="module")
def formulas_and_values():
    draw = random.Random(0)
    formulas = FORMULAS + [random_formula(draw, 2) for _ in range(20)]
    # So that parts of every kind are needed twice, and become variables.
    formulas += [x * y + x / b for x, y in zip(formulas[::3], formulas[1::3])]
    formulas += [(a + b) ** k * (a + I) ** -k + a**k for k in (2, 3, 7, 20, 70)]
    formulas = [f for f in formulas if not f.has(sympy.zoo, sympy.nan, sympy.oo)]
    return formulas, values_of(formulas)


@pytest.mark.parametrize("run", RUNNERS)
def test_formulas_have_their_principal_values(run, formulas_and_values):
    formulas, expected = formulas_and_values
    errors = abs(run(formulas).reshape(expected.shape) - expected)
    is_right = errors <= 1e-13 * abs(expected)
    assert [f for f, column in zip(formulas, is_right.T) if not column.all()] == []


@pytest.mark.parametrize("format", ["c", "fortran", "julia", "matlab", "numpy"])
def test_what_is_needed_twice_is_computed_once(format):
    formulas = [exp(a + b) / (a - b) ** 2, a * exp(a + b) / (a - b), (a - b) ** 3 + b**2]
    source = gv.write(formulas, format=format, name="w")
    assert source.count("exp(") == source.count("a - b") == 1 and "pow" not in source


def test_esps_are_computed_by_their_recurrence():
    source = gv.write(gv.esp([f"x{k}" for k in range(9)]), format="numpy", name="e")
    assert source.count("*") == source.count("+") == 9 * 8 // 2
    found = in_python(source, **{f"x{k}": k + 1 for k in range(9)})["e"]
    assert found.tolist() == np.poly(-np.arange(1, 10)).tolist()


def test_sharing_keeps_differences_whole():
    c, x = sympy.symbols("c x")
    source = gv.write((x - a) * (x - b) + (x - a) * (x - c) * 3, format="numpy", name="w")
    far = 2.0**53
    assert in_python(source, a=far + 2, b=far + 2, c=far + 4, x=far + 6)["w"] == 40


def test_code_without_a_name_is_one_expression():
    formulas = [1 / (a + b), a / (a + b)]
    source = gv.write(formulas, format="numpy")
    assert source.count("a + b") == 1 and "=" not in gv.write(formulas, format="matlab")
    assert in_python(f"w = {source}", a=3, b=1)["w"].tolist() == [0.25, 0.75]


@needs("gfortran")
def test_a_long_formula_keeps_within_fortrans_continuation_lines():
    long = sympy.Symbol("a" * 50)
    source = gv.write(sympy.Add(*(long**k / k for k in range(1, 500))), format="fortran")
    assert source.count(long.name) * 50 > 255 * 90
    assert float(in_fortran(source, "print *, result(0.5_real64)")) == pytest.approx(np.log(2))


def test_real_formulas_stay_real_and_readable():
    h = sympy.Symbol("h", positive=True)
    formulas = [sqrt(2) * a / 3, sqrt(a**2 + 1), h**THIRD, log(h) * cos(pi / 7)]
    assert "complex" not in gv.write(formulas, format="c") + gv.write(formulas, format="fortran")
    assert "np.sqrt(2)*a" in gv.write(formulas, format="numpy")
    assert "sqrt(2)*a/3" in gv.write(formulas, format="matlab")


@pytest.mark.parametrize("format", ["c", "fortran", "julia", "matlab", "numpy"])
@pytest.mark.parametrize(
    ("formula", "message"),
    [
        (10**400 * a, "out of the range"),
        (sqrt(3) * a / 10**400, "out of the range"),
        (sympy.zeta(a), "no such function"),
        (sympy.gamma(sqrt(a)), "of a complex number"),
        (sympy.Symbol("z", imaginary=True), "real numbers"),
    ],
)
def test_what_a_language_cannot_compute_is_refused(format, formula, message):
    with pytest.raises(gv.InputError, match=message):
        gv.write([formula], format=format)


# Numbers. Each is printed by its program to 17 digits, the last index running fastest.

SINGLE_READ_WRONGLY = np.float32(struct.unpack("f", struct.pack("I", 0x15AE43FD))[0])
EDGES = [5e-324, 2.2250738585072009e-308, 1.7976931348623157e308, -0.0, 1e23, 0.1]
RESULTS = {
    "scalar": gv.det([0, "1/3"]),
    "vector": gv.solve([0, 3, "1e30"], [1, 2, "3^50"]),
    "oblong": gv.matrix(["1/3", "sqrt(2)"], terms=3),
    "column": np.array([[1.5], [2.5]]),
    "roots": gv.inverse(gv.nodes.roots_of_unity(3)),
    "long_digits": gv.inverse([0, 3, 1j], digits=90),
    "edges": np.array(EDGES),
    "singles": np.array([0.1, SINGLE_READ_WRONGLY, 1e20], np.float32),
    "complex_singles": np.array([0.1 - 3e-9j], np.complex64),
    "whole": gv.inverse([1, 2, 4], to=gv.GF(257)),
    "negative": [-1, 2],
    "stack": np.arange(24.0).reshape(2, 3, 4) / 7,
    "many": np.arange(600.0).reshape(2, 300) * (1 + 1j) / 7,
}
VECTORS = {"vector": (3,)}


def expected_numbers():
    def rounded(value):
        return complex(sympy.N(value, 40)) if isinstance(value, sympy.Expr) else complex(value)

    return [rounded(value) for result in RESULTS.values() for value in np.asarray(result).flat]


def shape_of(name):
    return VECTORS.get(name, np.asarray(RESULTS[name]).shape)


def places():
    return [(name, place) for name in RESULTS for place in np.ndindex(shape_of(name))]


def test_numbers_in_numpy():
    found = in_python(gv.write(RESULTS, format="numpy"))
    assert [
        complex(np.asarray(found[name])[place]) for name, place in places()
    ] == expected_numbers()


@pytest.mark.parametrize("compiler", C_COMPILERS)
def test_numbers_in_c(compiler):
    shows = (f"show({name}{''.join(f'[{k}]' for k in place)});\n" for name, place in places())
    assert (
        numbers_in(in_c(gv.write(RESULTS, format="c"), "".join(shows), compiler)).tolist()
        == expected_numbers()
    )


@pytest.mark.parametrize("compiler", C_COMPILERS)
@pytest.mark.parametrize("format", [None, "c"])
def test_a_header_serves_two_files_and_a_source_file_is_linked(compiler, format):
    gv.write({"w": np.array([0.5, complex(-0.0, np.inf)]), "f": a**2, "idle": [1]}, "w.h", format)
    gv.write([THIRD], "v.c", name="v")
    Path("other.c").write_text(
        '#include "w.h"\ndouble other(void) { double out[1]; f(3, out); return out[0]; }\n'
    )
    Path("main.c").write_text(
        '#include "w.h"\n#include "w.h"\n#include <stdio.h>\n'
        "double other(void); extern const double v[1];\n"
        'int main(void) { printf("%g %g %g %g", other(), 3 * v[0], creal(w[1]), cimag(w[1])); }\n'
    )
    assert run_c(compiler, "main.c", "other.c", "v.c") == "9 1 -0 inf"


def test_headers_that_differ_have_different_guards():
    assert len({gv.write([k], format="h").split()[1] for k in range(3)}) == 3


def from_one(place, brackets):
    return f"{brackets[0]}{', '.join(str(k + 1) for k in place)}{brackets[1]}" if place else ""


@needs("gfortran")
def test_numbers_in_fortran():
    shows = (
        f"print '(2es30.20e4)', cmplx({name}{from_one(place, '()')}, kind=8)"
        for name, place in places()
    )
    found = in_fortran(gv.write(RESULTS, format="fortran"), "\n".join(shows))
    assert numbers_in(found).tolist() == expected_numbers()


@needs("octave")
def test_numbers_in_octave():
    shows = (
        f"z = double({name}{from_one(place, '()')}); printf('%.17g %.17g\\n', real(z), imag(z));\n"
        for name, place in places()
    )
    wide = gv.write([2**64 - 3, 1], format="matlab", name="wide") + "disp(wide(1))"
    *found, last = in_octave(
        gv.write(RESULTS, format="matlab") + "".join(shows) + wide
    ).splitlines()
    assert numbers_in(" ".join(found)).tolist() == expected_numbers() and int(last) == 2**64 - 3


@needs("julia")
def test_numbers_in_julia():
    shows = (f"put({name}{from_one(place, '[]')})\n" for name, place in places())
    checks = (f"@assert size({name}) == {shape_of(name)}\n" for name in RESULTS)
    source = (
        gv.write(RESULTS, format="julia")
        + 'put(z) = println(Float64(real(z)), " ", Float64(imag(z)))\n'
        + "@assert scalar === 1//3 && eltype(singles) == Float32\n"
        + "@assert abs(3 * long_digits[2, 1] + 1 - 3im) < 1e-75\n"
    )
    assert numbers_in(in_julia(source + "".join([*checks, *shows]))).tolist() == expected_numbers()


def nearest_quad(value):
    """By mpmath at 113 bits, from 300 digits."""
    with mpmath.workprec(113):
        sign, mantissa, exponent, _ = mpmath.mpf(str(sympy.N(value, 300)))._mpf_
    return (-1) ** sign * Fraction(int(mantissa)) * Fraction(2) ** exponent


def quad_from_bits(hexadecimal):
    bits = int(hexadecimal, 16)
    sign, exponent, fraction = bits >> 127, bits >> 112 & 0x7FFF, bits & (1 << 112) - 1
    mantissa = fraction + (1 << 112) * (exponent > 0)
    return (-1) ** sign * mantissa * Fraction(2) ** (max(exponent, 1) - 16383 - 112)


@needs("gfortran")
def test_real128_is_correctly_rounded():
    two = sympy.Integer(2)
    tie, nudge = 1 + two**-113, two**-500
    inexact = [THIRD, -sqrt(2), pi * 10**4000, E / 10**4000, *gv.inverse(range(1, 12))]
    results = {
        "exact": [*inexact, tie, tie + nudge, tie + two**-112, 3 * two**-16495],
        "proved": gv.inverse(range(1, 12), digits=40),
    }
    body = "print '(z32.32)', exact, transpose(proved)"
    found = list(
        map(quad_from_bits, in_fortran(gv.write(results, format="fortran128"), body).split())
    )
    rounded, ulp = list(map(nearest_quad, inexact)), Fraction(2) ** -112
    assert found == [*rounded, 1, 1 + ulp, 1 + 2 * ulp, Fraction(2) ** -16493, *rounded[4:]]


@pytest.mark.parametrize(
    ("result", "message"),
    [
        (np.array([0.1]), "has fewer"),
        (gv.esp(["0.1"], digits=20), "has fewer"),
        (gv.esp(["1 + 2^-113 + 2^-500"], digits=40), "leave it open"),
        (sympy.Integer(10) ** 5000, "out of the range"),
        (-sympy.oo, "infinity"),
    ],
)
def test_real128_is_refused_where_it_would_not_be_correctly_rounded(result, message):
    with pytest.raises(gv.InputError, match=message):
        gv.write(result, format="fortran128")


# Names. The value of Σ k·symbol_k shows that no two have become one.

NAMES = "end end_ lambda int np out sqrt kind A a α alpha Ω é x_1 _u j0 im result w".split()  # noqa: SIM905
SYMBOLS = sorted(map(sympy.Symbol, NAMES), key=str)
WEIGHTED = sum(k * symbol for k, symbol in enumerate(SYMBOLS, 1)) * sqrt(2) + sympy.Function("f")(0)
ARGUMENTS = [float(3**k) for k in range(len(SYMBOLS))]
TOTAL = pytest.approx(sum(k * x for k, x in enumerate(ARGUMENTS, 1)) * 2**0.5 + 7, rel=1e-14)


def variables(source, mark):
    """The value for each name, after the renamings that the source's comments state."""
    notes = (line[2:].split(" is ") for line in source.splitlines() if line.startswith(mark))
    renamed = {old: new for new, old in notes}
    return {renamed.get(str(s), str(s)): x for s, x in zip(SYMBOLS, ARGUMENTS)}


def test_names_in_numpy():
    source = gv.write(WEIGHTED, format="numpy", name="class")
    assert in_python(source, f=lambda _: 7, **variables(source, "#"))["class_"] == TOTAL


@needs("octave")
def test_names_in_octave():
    source = gv.write(WEIGHTED, format="matlab", name="for")
    setting = "".join(f"{name} = {x};\n" for name, x in variables(source, "%").items())
    assert float(in_octave(f"f = @(x) 7;\n{setting}{source}printf('%.17g', for_)")) == TOTAL


@needs("gcc")
@pytest.mark.parametrize("name", ["double", "y1"])
def test_names_in_c(name):
    body = f"double out[1]; {name}_({str(ARGUMENTS)[1:-1]}, 7, out); show(out[0]);"
    assert numbers_in(in_c(gv.write(WEIGHTED, format="c", name=name), body)) == TOTAL


@needs("gfortran")
def test_names_in_fortran():
    arguments = ", &\n".join(f"{x}_real64" for x in [*ARGUMENTS, 7.0])
    source = gv.write(WEIGHTED, format="fortran", name="Reshape")
    assert float(in_fortran(source, f"print *, Reshape_({arguments})")) == TOTAL


@needs("gfortran")
def test_results_hide_no_intrinsic_of_fortran():
    source = gv.write({"sqrt": sqrt(a**2 + 9), "gamma": [2.0]}, format="fortran")
    body = "print *, sqrt(sqrt_(4.0_real64) + gamma(gamma_(1)) + 3)"
    assert float(in_fortran(source, body)) == 3


@needs("julia")
def test_names_in_julia():
    source = gv.write(WEIGHTED, format="julia", name="function")
    assert float(in_julia(f"{source}print(function_({ARGUMENTS}..., 7))")) == TOTAL


def test_names_in_mathematica():
    """Not run: these are the names that its documentation protects."""
    text = gv.write([sympy.Symbol("N") + sympy.Symbol("x_1")], format="mathematica", name="D")
    assert text.split() == ["D$", "=", "{", "N$", "+", "x$1", "};", "(*", "N$", "is", "N", "*)"]


@needs("pdflatex")
def test_latex_compiles_without_a_package():
    names = [
        "α",
        "β_1",
        "Δt",
        "Ω",
        "é",
        "a_b_c",
        "x_",
        "_y",
        "xbold",
        "beth",
        "Alpha",
        "xdot",
        "a%b",
    ]
    results = {
        "W_1": gv.inverse(["α", "E", "e"]),
        "names": list(map(sympy.Symbol, names)),
        "formulas": FORMULAS[:12] + [sympy.Function("f1")(0), sympy.Function("φ")(a) ** 2],  # noqa: RUF005
        "numbers": np.array([[[1e-20 - 2j, np.inf]], [[np.nan, 1]]]),
    }
    shown = gv.inverse([1, "1e30", 1j], digits=20)._repr_latex_()
    Path("main.tex").write_text(
        "\\documentclass{article}\\begin{document}\n"
        f"${gv.write(results, format='latex')}$ {shown}\n\\end{{document}}\n",
        encoding="utf-8",
    )
    output_of("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "main.tex")
    assert "Missing character" not in Path("main.log").read_text(errors="replace")


def test_latex_keeps_different_things_apart():
    assert gv.write(E - sympy.Symbol("e"), format="latex").count(r"\mathrm{e}") == 1
    assert gv.write(I * sympy.Symbol("i"), format="latex").count(r"\mathrm{i}") == 1
    assert gv.write(sympy.Symbol("α_1"), format="latex") == "\\alpha_{1}\n"
    with pytest.raises(gv.InputError, match="look alike"):
        gv.write(sympy.symbols("α alpha"), format="latex")
    with pytest.raises(gv.InputError, match="plain LaTeX has no"):
        gv.write(sympy.Symbol("ж"), format="latex")
