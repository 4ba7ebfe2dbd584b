"""Every answer has its command, and every keyword its option."""

import inspect
import json
import os
import re
import shlex
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import gvan_exact as gv
from gvan_exact.cli.answers.fit_plot import drawing
from gvan_exact.cli.run import gvan as group
from gvan_exact.posing.declaration import ANSWER_FUNCTIONS
from gvan_exact.posing.observations import read_observations

COMMAND_OF = {
    **{job.__name__: declared.name for job, declared in ANSWER_FUNCTIONS.items() if declared},
    "cond": "cond",
    "fit": "fit",
    "regression": "fit",
    "derivative_weights": "weights",
    "quadrature_weights": "weights",
    "derivative_error": "error",
    "quadrature_error": "error",
    "lebesgue_constant": "lebesgue",
    "gauss": "gauss",
    "from_moments": "moments",
    "mass_matrix": "mass",
    "partial_fractions": "fractions",
}
ANSWERS = [
    n
    for n in gv.__all__
    if getattr(getattr(gv, n), "__module__", "").startswith("gvan_exact.jobs.") and n.islower()
]
FILES = {
    "dates.csv": "x,y\n2024-01-01,1\n2024-01-02,2\n2024-01-04,5\n",
    "gaps.csv": "x,y\n1,1\n2,2\n3,\n4,5\n",
    "points.txt": "-1\n0\n1\n",
}


@pytest.fixture
def run(gvan):
    for name, text in FILES.items():
        Path(name).write_text(text)
    return lambda command: gvan(*shlex.split(command))


def flags_of(command):
    """An argument counts as the option of its name, and --integrate as its two limits."""
    flags = (flag for parameter in group.commands[command].params for flag in parameter.opts)
    found = {f"--{flag.lstrip('-')}" for flag in flags}
    return found | {"--a", "--b"} if "--integrate" in found else found


@pytest.mark.parametrize("answer", ANSWERS)
def test_every_keyword_has_its_option(answer):
    parameters = inspect.signature(getattr(gv, answer)).parameters.values()
    keywords = {f"--{p.name.replace('_', '-')}" for p in parameters if p.default is not p.empty}
    assert keywords - flags_of(COMMAND_OF[answer]) == set()


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ("nodes radau:2:0:1", "1/3 1"),
        ("nodes radau:2:left", "-1 1/3"),
        ("nodes radau:2:0:1:left", "0 2/3"),
        ("nodes gauss-legendre:2 --digits 20", "-0.57735026918962576451 0.57735026918962576451"),
        ("nodes legendre_lobatto:3:0:h", "0 h/2 h"),
        ("nodes chebyshev-lobatto:4:0:2.0", "0.0 0.5 1.5 2.0"),
        ("nodes zeros:2:hermite-e", "-1 1"),
        ("nodes zeros:1:jacobi:1:2:0:5", "3"),
        ("nodes 1,1,0.1 --exact", "1 1 1/10"),
        ("inverse -1,0,1 --basis legendre", "1/6 2/3 1/6 -1/2 0 1/2 1/3 -2/3 1/3"),
        ("matrix 1 --basis jacobi:1/2:1/2 --terms 3", "1 3/2 15/8"),
        ("matrix 1 --basis jacobi:0.5,0.5 --terms 3", "1.0 1.5 1.875"),
        ("matrix 1.0 --basis jacobi:0:b --terms 2", "1 1"),
        ("matrix 3 --basis recurrence:1:-n:0 --terms 4", "1 3 6 6"),
        ("matrix 3 --basis recurrence:1,2:0:1 --terms 3", "1 3 17"),
        ("matrix 2 --basis powers:-1..1", "1/2 1 2"),
        ("matrix 0,1 --interval -2 2", "1 0 1 1/2"),
        ("matrix --interval -2,2 0,1", "1 0 1 1/2"),
        ("matrix 0 --basis legendre --orthonormal", "sqrt(2)/2"),
        ("cond legendre-lobatto:17 --basis legendre --orthonormal --digits 4", "5.409"),
        ("svd 1,-1 --terms 8", "2*sqrt(2) 2*sqrt(2)"),
        ("svd 3,-3.0 --terms 1", "1.4142135623730951"),
        ("lu 0,1,2", "1 0 0 1 1 0 1 2 1 1 0 0 0 1 1 0 0 2"),
        ("lu 0,2 --inverse", "1 0 -1 1 1 0 0 1/2"),
        ("pinv 0,1,2 --terms 2", "5/6 1/3 -1/6 -1/2 0 1/2"),
        ("lstsq 1,1/2 3,2,1,1 --layout paper", "14/23 56/23"),
        ("weights -1,0,1 --at points.txt", "-3/2 2 -1/2 -1/2 0 1/2 1/2 -2 3/2"),
        ("weights 0,1 --order 0 --at alpha --format csv", "1 - alpha alpha"),
        ("weights radau:2:0:1 --integrate 0 radau:2:0:1", "5/12 -1/12 3/4 1/4"),
        ("weights gauss-legendre:3 --integrate -1 1", "5/9 8/9 5/9"),
        ("weights 1,1/2,1/3 --order 0 --basis powers:0,2,3", "1/12 -4/3 9/4"),
        ("weights 0,1 --multiplicities 2,2 --integrate 0 1", "1/2 1/12 1/2 -1/12"),
        ("weights '[-1 0 2; -2 0 1]' --order 2 --axis -1", "2/3 -1 1/3 1/3 -1 2/3"),
        ("weights '[0 0; 1 2]' --integrate 0 2 --axis 0", "0 2 1 1"),
        ("weights dates.csv --integrate 2024-01-01 2024-01-04 --unit hours", "0 54 18"),
        ("mass 0,1 --integrate 0 6", "42 -54 -54 72"),
        ("mass -1,1 -1 1", "2/3 1/3 1/3 2/3"),
        ("fit -1,0,1/2,1 1,0,2,3 --degree 2 --basis chebyshev", "69/55 63/55 9/11"),
        ("fit 1..4 2,11,37,79 --degree 2,3", "4577/4106 3943/4106"),
        ("fit 1..4 2,11,37,79 --basis powers:2,3", "4577/4106 3943/4106"),
        ("fit 1,2 1,4 --degree [2]", "1"),
        ("fit gaps.csv --degree 1 --missing drop", "-1/2 19/14"),
        ("fit dates.csv --degree 1", "6/7 19/14"),
        ("fit dates.csv --degree 1 --origin 2024-01-02 --unit hours", "31/14 19/336"),
        ("fit dates.csv --degree 1 --origin 02/01/2024 --date-order day-first", "31/14 19/14"),
        ("fit dates.csv --degree 1 --origin 'Jan 2, 2024'", "31/14 19/14"),
        (
            "matrix 0 --terms 3 --basis recurrence:1:0.1*(n+1):0 --read-as double --exact",
            f"1 {Fraction(0.1)} {Fraction(0.1) * Fraction(0.2)}",
        ),
        ("matrix 0 --terms 3 --basis recurrence:1:0.1*(n+1):0 --exact", "1 1/10 1/50"),
        (
            "fit 0..3 '[1 0;2 1;2 4;4 8]' --degree 1 --weights '[1 4;1 1;1 1;4 1]'",
            "51/62 -8/31 63/62 153/62",
        ),
        ("interpolate dates.csv --at 2024-01-03", "10/3"),
        ("interpolate '[0 1;0 2]' '[1 2;3 4]' --axis 1 --at 3", "4 9/2"),
        ("interpolate '[0 1;0 2]' 1,2 --axis 1 --at 3,4", "4 5 5/2 3"),
        ("solve '[0 1;0 2]' '[1 2;3 4]' --axis 1 --digits 2", "1.0 1.0 3.0 0.50"),
        ("det '[0 1;3 7]' --axis 0", "3 6"),
        ("esp 1..3 --leave-two-out", "1 3 1 2 1 1"),
        ("esp 1,2,0 --log --digits 5", "0.0 1.0986 0.69315 -inf"),
        ("poisson-binomial 1/2,1/3,1", "0 1/3 1/2 1/6"),
        ("poisson-binomial 0.5,0.25 --tail upper", "1.0 0.625 0.125"),
        ("fractions 's + 2' -1,-3", "1/2 1/2"),
        ("fractions 0.5*x+2 -1,-3", "0.75 -0.25"),
        ("fractions y+2 -1,-3 --variable y", "1/2 1/2"),
        ("fractions (s+1)^2 1,2", "-4 9 1"),
    ],
)
def test_commands(run, command, expected):
    status, out, _ = run(command)
    assert (status, out.split()) == (0, expected.split())


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ("lu 0,2", [[["1", "0"], ["1", "1"]], [["1", "0"], ["0", "2"]]]),
        ("lu 0,2 --terms 1 --name L,U", {"L": [["1"], ["1"]], "U": [["1"]]}),
        ("inverse '[1;2]' --axis 1", [[["1"]], [["1"]]]),
        ("weights 0,1 --at 0,1", [["-1", "1"], ["-1", "1"]]),
        ("pinv 1,2 --terms 1 --digits 2", [["0.50", "0.50"]]),
        ("nodes gauss-legendre:1", ["0"]),
    ],
)
def test_shapes(run, command, expected):
    assert json.loads(run(f"{command} --format json")[1]) == {"result": expected}


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("inverse 1,2 --basis legendr", "did you mean 'legendre'"),
        ("inverse 1,2 --basis jacobi", "--basis jacobi:ALPHA:BETA"),
        ("inverse 1,2 --basis bernstein --orthonormal", "orthogonal --basis"),
        ("inverse 1,2 --interval 3", "a pair"),
        ("inverse -1,1 --basis powers:0,2", "singular"),
        ("inverse 1,2 --name 2x", "no name"),
        ("inverse 1,2 --name a,b", "2 names"),
        ("inverse 1,2 --origin 2024-01-01", "--origin and --unit go with"),
        ("fit dates.csv --degree 1 --origin 02/01/2024 --skip-lines 1", "--date-order"),
        ("weights 2024-01-01,2024-01-02 --at 3", "the points: 3 is no date"),
        ("inverse 1,2 --basis recurrence:1/n:0:0", "a(0)"),
        ("inverse 0.1,1 --to float64 --format fortran128", "--digits 40"),
        ("nodes zeros:hermite:3", "zeros:N:BASIS"),
        ("nodes radau:3:0:left", "N:a:b:end"),
        ("nodes 1,oo", "infinite"),
        ("fit gaps.csv --degree 1", "--missing drop"),
        ("fit 1..4 1..4", "--degree"),
        ("fit 0..2 1,2,a --degree 1 --plot a.png -o a.csv", "no symbols"),
        ("fit 0..2 1,2,3 --degree 1 --plot a.doc", "picture format"),
        ("solve '[0 1;0 2]' --axis 1", "two arguments"),
        ("mass 0,1", "two limits"),
        ("fractions y+2 1,2", "--variable y"),
        ("fractions 1 1,1", "its order in --multiplicities"),
    ],
)
def test_bad_input_is_one_message_and_exit_2(run, command, message):
    status, out, err = run(command)
    assert (status, out, err.count("\n")) == (2, "", 1) and message in err
    assert sorted(os.listdir()) == sorted(FILES)


def test_notes_go_to_stderr(run):
    assert "the last row is the polynomial part" in run("fractions s^2 1,2")[2]
    assert run("fractions s 1,2")[2] == ""
    err = run("fit dates.csv --degree 1")[2]
    assert "--unit" in err and "2024-01-01" in err and "--origin" in err
    assert "order of accuracy" not in run("weights 1,2 --order 0 --basis powers:0,2")[2]
    assert "order of accuracy: 4" in run("weights 0,1 --multiplicities 2,2 --integrate 0 1")[2]


@pytest.mark.parametrize("command", ["--help", "nodes --help"])
def test_the_help_warns_of_the_papers_gauss_lobatto(run, command):
    assert re.search(
        r"gauss-lobatto\S* is the paper's .* NOT Legendre's", " ".join(run(command)[1].split())
    )


def test_statistics(run):
    table = run("fit 0..3 1,2,2,4 --degree 1 --stats --digits 5")[1]
    assert "0.90000 0.26458" in " ".join(table.split()) and "R^2: 0.85263" in table
    found = json.loads(run("fit 0..3 1,2,2,4 --degree 1 --stats --format json")[1])["result"]
    assert found["covariance"] == [["49/200", "-21/200"], ["-21/200", "7/100"]]
    assert (found["residual_sum_of_squares"], found["degrees_of_freedom"]) == ("7/10", "2")


@pytest.mark.parametrize("data", ["dates.csv", "gaps.csv --missing drop --stats"])
def test_a_plot_is_written_beside_the_answer(run, data):
    assert run(f"fit {data} --degree 1 --plot fit.svg")[:2] == run(f"fit {data} --degree 1")[:2]
    assert "residual" in Path("fit.svg").read_text()


def test_the_drawing_is_right_where_the_coefficients_cancel_sixty_digits():
    """Only the last point is off the polynomial, and its weight is 0."""
    x = [10**15 + k for k in range(8)]
    y = [Fraction(k**4, 3) for k in range(7)] + [None]
    shown = drawing(read_observations(x, y, None, 4, "monomial", "drop"))
    assert shown.residuals.ravel().tolist() == [0] * 7
    assert shown.curves.ravel() == pytest.approx((shown.grid - 1e15) ** 4 / 3, abs=1e-12)
    shown = drawing(
        read_observations(range(4), [1, 2, 2, 4], [1, 1, 1, 0], [0, 1], "monomial", "raise")
    )
    assert shown.residuals.ravel() == pytest.approx([-1 / 6, 1 / 3, -1 / 6, np.nan], nan_ok=True)


BAD_NODES = {"repeated": [1, 1, 2], "infinite": [1, np.inf, 2], "missing": [1, None, 2]}
OTHER_ARGUMENTS = {"rhs": [1, 2, 4], "values": [1, 2, 4], "at": 5, "a": 0, "b": 1, "numerator": [1]}


@pytest.mark.parametrize("fault", BAD_NODES)
@pytest.mark.parametrize("basis", ["monomial", "legendre"])
def test_an_error_recommends_only_what_the_function_supports(fault, basis):
    advised = set()
    for function in [*(getattr(gv, name) for name in ANSWERS), gv.methods.inverse, gv.audit]:
        parameters = inspect.signature(function).parameters

        def call(nodes, function=function, parameters=parameters):
            required = [name for name, p in parameters.items() if p.default is p.empty]
            options = {"basis": basis} if "basis" in parameters else {}
            options |= {"degree": 1} if "weights" in parameters else {}
            function(*(OTHER_ARGUMENTS.get(name, nodes) for name in required), **options)

        try:
            call(BAD_NODES[fault])
        except gv.GvanError as error:
            keywords = set(re.findall(r"(\w+)=", str(error)))
            assert keywords <= set(parameters), (function, error)
            if '"oo"' in str(error):
                call([1, "oo", 2])
                keywords.add("oo")
            advised |= keywords
    expected = {"repeated": "multiplicities", "infinite": "oo", "missing": "missing"}[fault]
    assert (expected in advised) == ((fault, basis) != ("infinite", "legendre"))


def test_positive_symbols_keep_printed_code_real(gvan):
    command = ["det", "0,sqrt(a)", "--format", "c"]
    assert "double complex out[1]" in gvan(*command)[1]
    assert "(double a, double out[1])" in gvan(*command, "--positive", "a")[1]


def test_a_float_index_beside_one_column_is_x(gvan):
    Path("indexed.csv").write_text(",v\n0.5,2\n1.5,4\n")
    assert gvan("solve", "indexed.csv")[1].split() == ["1.0", "2.0"]


def test_a_range_of_one_power_is_a_list(run):
    assert run("fit 0,1,2,3 1,2,2,4 --degree 1..1")[1].split() == ["9/7"]


def test_j_is_no_index_of_a_recurrence(run):
    status, _, message = run("matrix 2 --basis recurrence:2:0:2*j --terms 3")
    assert status == 2 and "the letter n" in message


def test_a_family_may_mix_decimals_and_symbols(run):
    assert run("nodes equidistant:2:0.5:h")[1].split() == ["1/2", "h"]


def test_an_empty_line_in_a_column_does_not_shift_the_points(run):
    Path("y.txt").write_text("1\n\n2\n4\n")
    command = "fit 0,1,3 y.txt --degree 1 --missing drop"
    status, _, message = run(command)
    assert status == 2 and "line 2: an empty line" in message
    assert run(f"{command} --skip-lines 2")[1].split() == ["1", "1"]
    Path("y.txt").write_text("1\n\n2\n\n4\n")
    assert run(command)[1].split() == ["1", "1"]
