"""How the commands take files: notes, pairs, several columns, dates and gaps."""

import io
from pathlib import Path

import pytest


@pytest.fixture
def run(gvan):
    """Runs a command on a file `f`, and gives the words printed, or `None`; and stderr."""

    def call(content, command):
        Path("f").write_text(content)
        status, out, err = gvan(*command.split())
        assert status in (0, 2)
        return (" ".join(out.split()) if status == 0 else None), err

    return call


def test_a_note_is_printed_once(run):
    out, err = run("A title\nx,y\n1,2\n2,5\n", "solve f:x f:y")
    assert (out, err) == ("-1 3", "gvan: note: f, line 1: 'A title' is taken as a heading\n")


def test_standard_input_serves_two_arguments(run, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"t,v\n1,2\n2,5\n")))
    assert run("", "solve -:t -:v") == ("-1 3", "")


@pytest.mark.parametrize("content", ["[(0, 1), (1, 3)]", "(0, 1)\n(1, 3)\n", "(0,1) (1,3)"])
def test_pairs_are_points_where_points_are_wanted(run, content):
    out, err = run(content, "solve f")
    assert out == "1 2" and "read as points" in err
    assert run(content, "det f")[0] == "1 + 2*I"


def test_several_columns_of_values(run):
    content = "# t a b\n1 2 0\n2 5 1\n"
    assert run(content, "solve f:t,a,b") == ("-1 -1 3 1", "") == run(content, "solve f:t f:a,b")
    out, err = run(content, "solve f")
    assert out is None and "FILE:t,a" in err


@pytest.mark.parametrize("letter", "ij")
def test_index_names(run, letter):
    out, err = run("", f"weights {letter}-1,{letter},{letter}+1 --at {letter}")
    assert out == "-1/2 0 1/2" and err.count(f"{letter} is read as the imaginary unit") == 1
    assert run("", f"det {letter}_,2*{letter}_") == (f"{letter}_", "")


def test_dates(run):
    iso = "x,y\n2024-01-01,1\n2024-01-02,2\n2024-01-04,5\n"
    out, err = run(iso, "fit f --degree 1")
    assert out == "6/7 19/14" and "days" in err and "2024-01-01" in err
    assert run(iso, "interpolate f --at 2024-01-03")[0] == "10/3"
    assert "cannot be dates" in run(iso, "det f")[1]
    local = "x;y\n01.01.2024;1\n02.01.2024;2\n04.01.2024;5\n"
    assert "--date-order day-first" in run(local, "fit f --degree 1")[1]
    assert run(local, "fit f --degree 1 --date-order day-first")[0] == "6/7 19/14"


@pytest.mark.parametrize(
    "content",
    [
        *(f"x,y\n1,1\n2,2\n3,{gap}\n4,5\n" for gap in ("", "NA", "#N/A")),
        '{"x": [1, 2, 3, 4], "y": [1, 2, null, 5]}',
        "[[1, 1], [2, 2], [3, nan], [4, 5]]",
    ],
)
def test_gaps(run, content):
    out, err = run(content, "fit f --degree 1")
    assert out is None and "--missing drop" in err
    assert run(content, "fit f --degree 1 --missing drop")[0] == "-1/2 19/14"
    out, err = run(content, "solve f")
    assert out is None and "--missing" not in err


def test_pandas_numbered_header(run):
    content = "0,1\n1.0,2.0\n2.0,5.0\n"
    out, err = run(content, "solve f")
    assert out is None and "--header yes; if it is data, use --header no" in err
    assert run(content, "solve f --header yes") == ("-1.0 3.0", "")
    assert run(content, "solve f --header no") == ("1.0 0.0 1.0", "")
    assert run("0 1.5\n1 2.5\n", "solve f") == ("1.5 1.0", "")
