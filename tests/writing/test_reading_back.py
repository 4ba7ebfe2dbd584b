"""Whatever our writers or pandas' write reads back equal, or gets a message."""

import io
import itertools
import re
import warnings
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import sympy
from hypothesis import example, given, settings
from hypothesis import strategies as st

import gvan_exact as gv
from gvan_exact.reading import delimited
from gvan_exact.reading.sheet import Options

SMALL = st.integers(-1, 3)  # Often pandas' labels 0, 1, 2 by chance.
DOUBLES = st.floats(allow_nan=False, allow_infinity=False)
EIGHTHS = st.integers(-(10**4), 10**4).map(lambda k: k / 8)  # No writer rounds these.
many = settings(max_examples=settings().max_examples * 5)


def tables(*kinds):
    shapes = st.tuples(st.integers(1, 5), st.integers(1, 4), st.sampled_from(kinds))
    return shapes.flatmap(
        lambda s: st.lists(
            st.lists(s[2], min_size=s[1], max_size=s[1]), min_size=s[0], max_size=s[0]
        )
    )


def outcome(path, content, **options):
    """The numbers, flat, or `None` if they are refused; their shape; and all messages."""
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            numbers = gv.read(path, **options)
        except gv.InputError as error:
            return None, str(error)
    return numbers.tolist(), " ".join(str(warning.message) for warning in caught)


def squeezed(rows):
    return [cell for row in rows for cell in row] if 1 in (len(rows), len(rows[0])) else rows


@many
@given(
    rows=tables(SMALL, EIGHTHS, st.integers(-(2**40), 2**40)),
    writer=st.sampled_from(
        [
            *[("csv", sep, mark) for sep, mark in (",.", ";,", "\t.", "\t,", " .", "|.")],
            *[("json", orient) for orient in ("columns", "index", "records", "split", "table")],
            *[("string",), ("string",), ("json", "values"), ("lines",), ("excel",)],
        ]
    ),
    names=st.sampled_from([None, "abcd", ["time", "speed", "mass", "heat"], ["x", "f", "g", "h"]]),
    labels=st.sampled_from([None, None, [3, 5, 8, 13, 21], ["one", "two", "six", "ten", "end"]]),
    header=st.booleans(),
    index=st.booleans(),
)
def test_pandas_tables(tmp_path, rows, writer, names, labels, header, index):
    frame = pd.DataFrame(
        rows, labels and labels[: len(rows)], names and list(names[: len(rows[0])])
    )
    if not header and (labels[0] == 3 if labels else len(rows) == 1):
        index = False  # Nothing tells 3, 5, 8 or a lone 0 from any other column.
    match writer:
        case ("csv", sep, mark):
            content = frame.to_csv(sep=sep, decimal=mark, header=header, index=index)
        case ("string",):
            content = frame.to_string(header=header, index=index)
        case ("json", orient):
            content = frame.to_json(orient=orient)
        case ("lines",):
            content = frame.to_json(orient="records", lines=True)
        case ("excel",):
            frame.to_excel(stream := io.BytesIO(), header=header, index=index)
            content = stream.getvalue()
    numbers, message = outcome(tmp_path / "data", content)
    if numbers == squeezed(rows):
        return
    # Else it is refused. Or its labels look just like typed data, and a note says they were read.
    assert numbers is None or re.search("is read as data; if|outer keys are", message), content
    settled = {"header": header, "index": index}
    if writer[0] == "csv":
        settled |= {"delimiter": writer[1], "decimal": {".": "point", ",": "comma"}[writer[2]]}
    elif writer[0] == "json":
        settled = {"index": writer[1] == "index"}
        if writer[1] == "columns" and labels and labels[0] == 3:  # Here `index=False` keeps them.
            rows = [[label, *row] for label, row in zip(labels, rows)]
    assert outcome(tmp_path / "data", content, **settled)[0] == squeezed(rows), content


@many
@given(
    rows=tables(
        SMALL.map(sympy.Integer),
        st.fractions().map(sympy.Rational),
        st.builds(lambda a, b: a + b * sympy.I / 3, SMALL, SMALL),
        st.builds(lambda a, b: a + b * sympy.sqrt(2), SMALL, SMALL),
    ),
    format=st.sampled_from(["table", "csv", "json", "sympy", "mathematica"]),
)
def test_our_exact_results(tmp_path, rows, format):
    numbers, message = outcome(tmp_path / "data", gv.write(sympy.Matrix(rows), format=format))
    assert numbers == squeezed(rows) or (numbers is None and "--" in message)


@many
@given(
    rows=tables(DOUBLES, SMALL.map(float), st.builds(complex, DOUBLES, SMALL)),
    format=st.sampled_from(
        ["table", "csv", "json", "numpy", "matlab", "mathematica", "julia", "sympy", "npy", "mat"]
    ),
    name=st.sampled_from([None, "W"]),
)
def test_our_floats(tmp_path, rows, format, name):
    name = name if format in ("numpy", "matlab", "julia") else None
    text = gv.write(np.array(rows), format=format, name=name)
    assert outcome(tmp_path / "data", text, read_as="double")[0] == squeezed(rows), text


DECIMALS = st.from_regex(
    r"[+-]?([0-9]{1,11}(\.[0-9]{0,11})?|\.[0-9]{1,3})([eE][+-]?[0-2]?[0-9]{1,2})?", fullmatch=True
)


@given(
    cells=st.lists(DECIMALS, min_size=2, max_size=12),
    style=st.sampled_from([(" ", "."), (", ", "."), ("\t", "."), (";", ","), ("\t", ",")]),
)
@example(["18446744073709551616", "9999999999999999999", "-0.0", "0.00032", "625e-30"], (" ", "."))
def test_a_long_table_is_read_exactly_and_as_a_short_one(tmp_path, monkeypatch, cells, style):
    monkeypatch.setattr(delimited, "_HEAD_LINES", 6)
    delimiter, mark = style
    if mark == ",":
        cells = [re.sub(r"\.", "0.0", cell) for cell in cells]
    rows = [["1.5", "2"]] * 4 + [list(pair) for pair in itertools.pairwise(cells)]
    text = "\n".join(delimiter.join(row).replace(".", mark) for row in [["y", "x"], *rows])
    text += f"{delimiter}\n\n# The end\n"
    sheet = delimited.read_text(text, "data", None, Options())
    assert sheet.is_plain
    assert outcome(tmp_path / "data", text)[0] == [[Fraction(x), Fraction(y)] for y, x in rows]
    doubles = outcome(tmp_path / "data", text, read_as="double")[0]
    assert doubles == [[float(x), float(y)] for y, x in rows]
    monkeypatch.setattr(delimited, "_HEAD_LINES", 10**6)
    slow = delimited.read_text(text, "data", None, Options())
    assert slow.cells.tolist() == sheet.with_literals().cells.tolist()


@pytest.mark.parametrize(
    ("line", "message"),
    [("1.5", "line 401"), ("1.5 NaN", "line 401"), ("1.5 2 3", "line 401"), ("1 2-3", "line 401")],
)
def test_a_bad_line_far_down_a_long_table_is_found(tmp_path, line, message):
    numbers, error = outcome(tmp_path / "data", "1.5 2\n" * 400 + f"{line}\n1.5 2\n")
    assert numbers is None and message in error
    numbers, _ = outcome(tmp_path / "data", "1.5 2\n" * 400 + f"{line}\n3 4\n", skip_lines=[401])
    assert numbers == [[1.5, 2]] * 400 + [[3, 4]]


@pytest.mark.parametrize("format", ["c", "fortran", "latex"])
@pytest.mark.parametrize("rows", [[[0.5]], [[0.5, 2.0]], [[0.5], [2.0]], [[0.5, 1.0], [2.0, 3.0]]])
def test_code_that_is_not_read_gives_no_other_numbers(tmp_path, rows, format):
    numbers, _ = outcome(tmp_path / "data", gv.write(np.array(rows), format=format))
    assert numbers in (None, squeezed(rows))


def test_a_long_table_keeps_the_limit_on_exponents(tmp_path):
    content = "1.5\n" * 400 + "-2e999\n"
    assert outcome(tmp_path / "data", content)[0][-1] == -2 * 10**999
    with gv.limits(exponent=500), pytest.raises(gv.LimitError, match="line 401"):
        outcome(tmp_path / "data", content)
