"""Every format carries all the digits, and reads back."""

import json
import shutil
import subprocess
from fractions import Fraction
from pathlib import Path

import numpy as np
import oracles
import pytest
import sympy
from flint import fmpq_mat, fmpz
from hypothesis import given, settings
from hypothesis import strategies as st

import gvan_exact as gv
from gvan_exact.writing.output import Output
from gvan_exact.writing.writers import EXTENSIONS, TEXT_WRITERS, render

finite = st.floats(allow_nan=False, allow_infinity=False)


def matrices(element):
    return st.lists(st.lists(element, min_size=3, max_size=3), min_size=2, max_size=3)


def read_back(folder, result, format, digits=None, **options):
    content = render(Output.of(result, 2, digits), format)
    path = folder / f"result.{format}"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return gv.read(path, **options)


def run_python(source, names):
    """Only what this test has just written is run, as a user's program would."""
    Path("written.py").write_text(f"result = {source}")
    import runpy

    return runpy.run_path("written.py", names)["result"]


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@given(rows=matrices(finite) | matrices(st.builds(complex, finite, finite)))
def test_floats_read_back_to_the_same_bits(tmp_path, rows):
    result = np.array(rows) + 0.0
    for format in ("table", "csv", "json", "matlab", "mathematica", "npy", "mat"):
        assert read_back(tmp_path, result, format, read_as="double").tolist() == result.tolist()
    output = Output.of(result, 2, None)
    assert run_python(render(output, "numpy"), {"np": np}).tolist() == result.tolist()
    symbolic = run_python(render(output, "sympy"), vars(sympy))
    assert [complex(z) for z in symbolic] == result.ravel().tolist()


@given(rows=matrices(st.fractions(max_denominator=10**30) | st.integers()))
def test_rationals_read_back_equal(tmp_path, rows):
    result = sympy.Matrix(rows)
    for format in ("table", "csv", "json", "mathematica"):
        assert read_back(tmp_path, result, format).tolist() == rows
    output = Output.of(result, 2, None)
    assert run_python(render(output, "sympy"), vars(sympy)) == result
    found = run_python(render(output, "numpy"), {"np": np})
    assert found.astype(float).tolist() == [list(map(float, row)) for row in rows]


@settings(max_examples=10)
@given(x=oracles.rational_nodes.filter(lambda x: len(x) > 2), digits=st.integers(1, 60))
def test_digits_read_back(tmp_path, x, digits):
    result = gv.inverse(x, digits=digits + 1)
    for format in ("table", "csv", "json", "matlab", "mathematica"):
        oracles.assert_digits(
            read_back(tmp_path, result, format, digits + 1), oracles.inverse(x), digits
        )


@pytest.mark.parametrize(
    "x", [gv.nodes.chebyshev(7), gv.nodes.roots_of_unity(5), ["a", "2*h", "sqrt(2)"]], ids=str
)
def test_closed_forms_read_back(tmp_path, x):
    result = gv.inverse(x)
    assert run_python(render(Output.of(result, 2, None), "sympy"), vars(sympy)) == result
    for format in ("table", "csv", "json"):
        difference = sympy.Matrix(read_back(tmp_path, result, format)) - result
        assert difference.subs({"a": 3, "h": 7}).evalf(30, chop=1e-25).is_zero_matrix


@pytest.mark.parametrize("format", TEXT_WRITERS)
def test_exact_results_of_any_length_print(gvan, format):
    status, out, _ = gvan(
        "solve",
        "0,3^9500",
        "0,7^5200*h" if format not in ("c", "h") else "0,7^5200",
        "--format",
        format,
    )
    out = out.replace("\n    ! ", "")  # A long comment of Fortran's takes several lines.
    spell = hex if format in ("sympy", "numpy") else lambda n: str(fmpz(n))
    assert status == 0 and spell(7**5200) in out and spell(3**9500) in out


def test_json_shapes_and_latex(gvan):
    def result(*arguments):
        return json.loads(gvan(*arguments, "--format", "json")[1])["result"]

    assert result("det", "1,3") == "2" and result("esp", "3") == ["1", "3"]
    assert result("inverse", "3") == [["1"]]
    assert result("fractions", "1", "-1,-2", "--multiplicities", "2,1") == [["-1", "1"], ["1"]]
    assert gvan("det", "0,1e-20", "--format", "latex")[1] == "1 \\times 10^{-20}\n"
    assert r"- \frac{3}{2 h}" in gvan("inverse", "0,h,2*h", "--format", "latex")[1]


def compile_and_run(source, body):
    Path("main.c").write_text(
        f"{source}\n#include <stdio.h>\nint main(void) {{ {body} return 0; }}\n"
    )
    subprocess.run(
        ["gcc", "-std=c11", "-Wall", "-Werror", "main.c", "-o", "main", "-lm"], check=True
    )
    return list(map(float.fromhex, subprocess.check_output(["./main"], text=True).split()))


@pytest.mark.skipif(shutil.which("gcc") is None, reason="needs gcc")
def test_c_holds_the_correctly_rounded_doubles(gvan):
    def doubles(count):
        return f'for (int k = 0; k < {count}; k++) printf("%a ", ((const double *) result)[k]);'

    source = gvan("weights", "-4..4", "--order", "2", "--format", "c")[1]
    assert compile_and_run(source, doubles(9))[:2] == [
        float(Fraction(-1, 560)),
        float(Fraction(8, 315)),
    ]
    source = gvan("inverse", "roots:5", "--format", "c")[1]
    expected = gv.inverse(gv.nodes.roots_of_unity(5), to="float64").view(float).ravel().tolist()
    assert compile_and_run(source, doubles(50)) == expected
    source = gvan("solve", "0,int", "f(0),2*pi", "--format", "c")[1]
    body = 'double out[2]; result(4, 1, out); printf("%a %a", out[0], out[1]);'
    assert compile_and_run(source, body) == pytest.approx([1, (2 * np.pi - 1) / 4])


@pytest.mark.parametrize("format", TEXT_WRITERS)
@pytest.mark.parametrize(
    ("command", "call"),
    [
        ("inverse 0,3,h", lambda: gv.inverse([0, 3, "h"])),
        ("solve 0,3 1,2 --digits 40", lambda: gv.solve([0, 3], [1, 2], digits=40)),
        ("lu 0,3", lambda: gv.lu([0, 3])),
        ("nodes radau:3", lambda: gv.nodes.radau(3)),
        (
            "fractions 1 0,3 --multiplicities 2,1",
            lambda: gv.partial_fractions(1, [0, 3], multiplicities=[2, 1]),
        ),
        ("fit 0..2 1,2,4 --degree 1 --stats", lambda: gv.regression([0, 1, 2], [1, 2, 4], 1)),
    ],
)
def test_the_library_writes_what_the_command_does(gvan, command, call, format):
    out = gvan(*command.split(), "--format", format, "--name", "w")[1]
    assert out and gv.write(call(), format=format, name="w") == out


def test_a_file_takes_its_format_from_its_name():
    result = gv.inverse([0.0, 3])
    for extension, format in EXTENSIONS.items():
        assert gv.write(result, Path(f"w{extension}")) is None
        content = gv.write(result, format=format)
        assert isinstance(content, bytes) or Path(f"w{extension}").read_text() == content
    gv.write({"v": result, "end": result[0]}, "both.mat")
    gv.write({"v": result, "file": result[0]}, "both.npz")
    for name in ("w.npy", "w.mat", "w.npz", "both.mat:v", "both.npz:v"):
        assert (gv.read(name) == result).all()
    assert gv.read("both.mat:end_").tolist() == gv.read("both.npz:file_").tolist() == [1, 0]


def as_json(result, **options):
    return json.loads(gv.write(result, format="json", **options))


def test_any_numbers_are_written_without_change():
    assert as_json([1, 0.5]) == {"result": ["1.0", "0.5"]}
    assert as_json([2**53 + 1, 0.5, Fraction(1, 3), "0.1"])["result"] == [
        *("9007199254740993", "1/2", "1/3", "1/10")
    ]
    assert as_json(np.array([[1], [2]]), name="k") == {"k": [["1"], ["2"]]}
    assert as_json(fmpq_mat([[1, 2]])) == {"result": [["1", "2"]]}
    assert as_json(gv.cond([1, -1])) == {"result": "1.0"}
    assert as_json(gv.det([0, "1/3"], digits=50))["result"].startswith("0." + "3" * 50)
    assert as_json(gv.det([[0, 1], [0, 3]], axis=1)) == {"result": ["1", "3"]}


def test_parts_of_different_shapes_are_not_padded():
    factors = gv.lu([0, 2], terms=1)
    assert as_json(factors) == {"result": {"result_1": ["1", "1"], "result_2": ["1"]}}
    assert gv.write(factors, name=("L", "U")) == "# L\n1\n1\n\n# U\n1\n"


def test_a_report_is_written_in_its_own_formats():
    report = gv.audit([1, 2], {"mine": gv.inverse})
    gv.write(report, "report.md")
    assert Path("report.md").read_text().strip() == report.to_markdown().strip()
    assert as_json(report)["measurements"][0]["name"] == "mine"


@pytest.mark.parametrize("format", ["c", "matlab", "numpy", "julia", "fortran"])
def test_a_value_that_doubles_lose_gets_a_warning(format):
    with pytest.warns(gv.RangeWarning):
        gv.write(sympy.sqrt(2) / 10**400, format=format)


@pytest.mark.parametrize(
    ("result", "options", "message"),
    [
        ([1], {"format": "fortan"}, "did you mean 'fortran'"),
        ([1], {"path": "a.xyz"}, "no format is known"),
        ([1], {"path": "latex"}, 'format="latex"'),
        ([1], {"path": 1}, "must name a file"),
        ([1], {"name": "a b"}, "no name"),
        ([1], {"name": ("a", "b")}, "2 names"),
        ({"a": 1, 2: 3}, {}, "no name"),
        ([], {}, "empty"),
        ([1, [2]], {}, "number of axes"),
        ([None], {}, "missing"),
        (np.poly1d([1, 2]), {}, "cannot write a poly1d"),
        (np.ma.array([1.0, 2], mask=[0, 1]), {}, "masked"),
        (gv.esp(["1/3"]), {"path": "a.npy"}, "machine numbers"),
        ({"a": 1.0, "b": 2.0}, {"path": "a.npy"}, "one array"),
    ],
)
def test_what_cannot_be_written_leaves_no_file(result, options, message):
    with pytest.raises(gv.InputError, match=message):
        gv.write(result, **options)
    assert list(Path().iterdir()) == []


@pytest.mark.parametrize("format", ["table", "mathematica"])
def test_long_numbers_are_neither_evaluated_nor_factored(format, monkeypatch):
    values = gv.singular_values(["1/2", "1/3"], terms=20_000)
    for slow in ("factors", "__complex__"):
        monkeypatch.setattr(sympy.Rational, slow, lambda *_, **__: pytest.fail("far too slow"))
    assert len(gv.write(values, format=format)) > 100_000
