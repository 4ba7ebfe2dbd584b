"""The table that is read is the one that was written, whatever stands around it."""

import csv
import io
import random
import shutil
import subprocess
import warnings
from fractions import Fraction

import numpy as np
import openpyxl
import pytest
import scipy.io
import scipy.sparse
from hypothesis import given, settings
from hypothesis import strategies as st

import gvan_exact as gv


@pytest.fixture
def read(tmp_path):
    """Gives the numbers, and the text of all warnings."""

    def call(content, pick="", **options):
        (tmp_path / "data").write_bytes(content.encode() if isinstance(content, str) else content)
        with warnings.catch_warnings(record=True, action="always") as caught:
            numbers = gv.read(f"{tmp_path / 'data'}{pick}", **options).tolist()
        return numbers, "\n".join(str(warning.message) for warning in caught)

    return call


@pytest.fixture
def fit(gvan, tmp_path):
    def call(text):
        (tmp_path / "data").write_text(text, encoding="utf-8")
        status, out, err = gvan("fit", "data", "--degree", 1)
        return (None if status else " ".join(out.split())), err

    return call


PROSE = "Lines 61 to 63\n  1 Response (y)\n  3 Observations\n B0  -0.26  0.23\nDeviation 0.88\n\n"


@pytest.mark.parametrize(
    ("text", "line", "notes"),
    [
        (f"{PROSE * 10}Data: y x\n1 0\n3 1\n8 3\n", "6/7 33/14", 1),
        ("Data:,y,x\n1,0\n3,1\n8,3\n", "6/7 33/14", 0),
        ("Daten y x\n1 0\n3 1\n8 3\n", "6/7 33/14", 0),
        ("Gain,2\nc0,c1,c2\n1,2,0\n\nload [N],out [V]\n0,1\n1,3\n3,8\n", "6/7 33/14", 1),
        ("t^2,h\n1,2\n4,4\n9,6\n", "12/7 24/49", 1),
        ('x,y,note\n0,1,"two\nlines"\n1,3,a\tb\n3,8,a|b\n', "6/7 33/14", 1),
        ("note,x,y\nlot #1,0,1\nlot #2,1,3\nlot #3,3,8\n", "6/7 33/14", 1),
        ("1,2\n2,4\n3,6\n", "0 2", 0),
    ],
)
def test_fits(fit, text, line, notes):
    out, err = fit(text)
    assert out == line and err.count("note:") == notes


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("run,x,y\n#1,1,2\n#2,2,4\n3,3,7\n4,4,1\n", "line 2: '#1,1,2' may be a comment or a row"),
        ("run,x,y\nB,1,2\n%wt A,2,4\nC,3,7\n", "line 3: '%wt A,2,4' may be a comment or a row"),
        ("date,T\n1/15,2\n1/16,4\n1/17,6\n", "line 2: 1/15 may be a date"),
        ("date,T\n15/1,2\n16/1,4\n17/1,6\n", "line 2: 15/1 may be a date"),
        ("a,b\n5,6\n\nload,out\n0,1\n1,3\n", "--skip-lines 1..3"),
        ("run,x,y\nA,1.5,2\nB,3,4\nΣύνολο,4.5,6\n", "line 4: this row may sum up"),
        ("run,x,y\nA,1,2\nB,2,4\nC,3,7\nMoyenne,2,4.3\n", "line 5: this row may sum up"),
        ("?1.5,2\n1,3\n3,8\n", "line 1"),
    ],
)
def test_refused_fits(fit, text, message):
    out, err = fit(text)
    assert out is None and message in err


def test_formulas_over_decimals_are_names(read):
    assert read("1/T,ln(k)\n0.5,1.5\n0.25,2.5\n")[0] == [[0.5, 1.5], [0.25, 2.5]]


def test_a_comment_with_a_label_names_no_columns_unasked(read):
    with pytest.raises(gv.InputError, match="--header yes"):
        read("# Author: John Smith\n0,1\n1.5,2.5\n")


@pytest.mark.parametrize("word", ["raw", "fit", "sin", "pressure", "Druck"])
def test_no_word_of_a_comment_is_special(read, word):
    numbers, notes = read(f"# {word} x\n1.5 2\n3 4.5\n")
    assert numbers == [[1.5, 2], [3, 4.5]] and ":2,1" in notes
    assert read(f"# {word}    x\n1.5 2\n3 4.5\n")[0] == [[2, 1.5], [4.5, 3]]


def test_a_garbled_cell_names_the_option(read):
    mixed = b"# caf\xe9\n" + "−1.5\n2\n3\n".encode()
    japanese = "時間,値\n−1.5,1\n2,3\n".encode("shift-jis")
    for content in (mixed, japanese):
        with pytest.raises(gv.InputError, match=r"line 2.*--encoding"):
            read(content)
    assert read("時間,値\n1.5,1\n".encode("shift-jis"))[0] == [1.5, 1]
    assert read(mixed, encoding="utf-8") == ([-1.5, 2, 3], "")
    assert read(japanese, ":時間", encoding="shift-jis") == ([-1.5, 2], "")
    with pytest.raises(gv.InputError, match="not the name of an encoding"):
        read(mixed, encoding="klingon")


def test_the_encoding_as_an_option(gvan, tmp_path):
    (tmp_path / "data").write_bytes("ток;сила\n1;2\n3;5\n".encode("cp1251"))
    assert gvan("det", "data:сила", "--encoding", "cp1251")[:2] == (0, "3\n")


def test_a_range_of_octave_keeps_its_last_element(read):
    text = "# name: y\n# type: double_range\n# base, limit, increment\n"
    numbers, _ = read(f"{text}10 10.699999999999999 0.10000000000000001\n")
    assert len(numbers) == 8 and numbers[-1] == 10.7


@pytest.mark.skipif(shutil.which("octave") is None, reason="needs Octave")
def test_ranges_are_what_octave_makes_of_them(tmp_path):
    pick = random.Random(0).randint
    ends = [(pick(-999, 999), pick(1, 30) * (-1) ** k, pick(0, 12)) for k in range(60)]
    script = "".join(
        f"r = {a}e-1:{h}e-2:{10 * a + n * h}e-2; m = [r]; save {k}.txt r m\n"
        for k, (a, h, n) in enumerate(ends)
    )
    subprocess.run(["octave", "-qf", "--eval", script], cwd=tmp_path, timeout=120, check=True)
    for k in range(len(ends)):
        assert (
            gv.read(tmp_path / f"{k}.txt:r").tolist() == gv.read(tmp_path / f"{k}.txt:m").tolist()
        )


def workbook(**sheets):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.sheet_state = "hidden" if title == "secret" else "visible"
        for row in rows:
            sheet.append(row)
    book.save(stream)
    return stream.getvalue()


def test_a_hidden_sheet_is_read_only_by_name(read):
    content = workbook(shown=[["1.5"], ["2"]], secret=[[7], [8]])
    numbers, notes = read(content)
    assert numbers == [1.5, 2] and "secret (hidden)" in notes
    assert read(content, ":secret") == ([7, 8], "")


@pytest.mark.parametrize("line", [1, 2, 3])
def test_a_row_of_formulas_without_values_is_not_lost(read, line):
    rows = [[1, 2], [3, 4]]
    rows.insert(line - 1, ['=IF(A4="","",A4+1)'] * 2)
    with pytest.raises(gv.InputError, match=f"line {line}: a formula has no saved value"):
        read(workbook(data=rows))


def test_version_3_of_npy(read):
    stream = io.BytesIO()
    np.lib.format.write_array(stream, np.array([(1, 2.5)], [("θ", int), ("r", float)]), (3, 0))
    assert read(stream.getvalue(), ":θ") == ([1], "")


PREAMBLE = [
    *([], ["Messung März"], ["Gain", "2"], ["Date:", "2024-01-05", "12:30"], ["# made today"]),
    *(
        ["3 channels, 20 °C"],
        ["Serial no. 4711; rev. 2"],
        ["-----"],
        ["1", "2", "0", "4", "5", "6"],
    ),
]
NAMES = [("x", "y"), ("load [N]", "out [V]"), ("Größe", "Zeit"), ("t^2", "h"), ("1/T", "ln(k)")]
TEXTS = [
    *("fine", "New York", "lot #1", "a|b", "a\tb", "one, two", "so; so", "two\nlines", 'a "b"'),
    *("5 mm", "A", "it's", "#1", "%wt A", "(open", "50 % more", "", "é", "see 3, 4"),
]
NUMBERS = st.decimals(-99, 99, places=2) | st.integers(-999, 999)


@st.composite
def files(draw):
    """Lines of cells; how many are the table's rows; their points; and how to save them."""
    points = draw(st.lists(st.tuples(NUMBERS, NUMBERS), min_size=3, max_size=6))
    delimiter, mark = draw(st.sampled_from([",.", ",,", ";,", ";.", "\t.", "\t,", "|.", " ."]))
    names = draw(st.sampled_from(NAMES))
    rows = [[*names], *([str(number).replace(".", mark) for number in p] for p in points)]
    for place in draw(st.lists(st.integers(0, 2), max_size=2, unique=True)):
        rows[0].insert(place, f"note{place}")
        for row in rows[1:]:
            row.insert(place, draw(st.sampled_from(TEXTS)))
    quoting = draw(st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_MINIMAL, csv.QUOTE_ALL]))
    if delimiter == " " and len(rows[0]) > 2:  # Else a word such as #1 would begin a comment.
        quoting = csv.QUOTE_ALL
    newline = draw(st.sampled_from(["\n", "\r\n"]))
    encoding = draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252"]))
    preamble = draw(st.lists(st.sampled_from(PREAMBLE), max_size=4))

    def save(rows):
        stream = io.StringIO()
        style = {"delimiter": delimiter, "quoting": quoting, "lineterminator": newline}
        csv.writer(stream, **style).writerows([*preamble, *rows])
        return stream.getvalue().encode(encoding)

    return rows, names, [list(map(Fraction, point)) for point in points], save


many = settings(max_examples=settings().max_examples * 3)


def points_in(read, content, names):
    try:
        return read(content, "" if names == ("x", "y") else f":{','.join(names)}")[0]
    except gv.InputError:
        return None


def test_a_file_gives_its_table_or_a_refusal(read):
    refusals = []

    @many
    @given(files())
    def check(file):
        rows, names, points, save = file
        found = points_in(read, save(rows), names)
        refusals.append(found is None)
        assert found in (points, None), save(rows)

    check()
    assert sum(refusals) < len(refusals) / 4


DAMAGE = [
    lambda row: row[:-1],
    lambda row: row[:1],
    lambda row: [*row, "7"],
    lambda row: [cell.replace("1", "l").replace("0", "O") for cell in row],
    lambda row: [f"{cell}?" for cell in row],
    lambda row: ["" if k else cell for k, cell in enumerate(row)],
    lambda row: ["overflow", *row[1:]],
    lambda row: [*row[:-1], "#REF!"],
]


@many
@given(file=files(), place=st.integers(0, 5), damage=st.sampled_from(DAMAGE))
def test_a_damaged_row_is_not_lost_in_silence(read, file, place, damage):
    rows, names, points, save = file
    k = 1 + place % len(points)
    damaged = [*rows[:k], damage(rows[k]), *rows[k + 1 :]]
    content = save(damaged)
    found = points_in(read, content, names)
    if found is None or len(found) == len(points) or "".join(damaged[k])[:1] in "#%":
        return  # What is left of the row may be an empty line or a comment.
    # A first row in which nothing begins like a number cannot be told from a line of units.
    left = [cell for cell, name in zip(damaged[k], rows[0]) if name in names]
    assert k == 1 and not any(cell.lstrip("-")[:1].isdigit() for cell in left), content
    assert "taken as a heading" in read(content, f":{','.join(names)}")[1]


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be", "utf-32-le"])
def test_unicode_without_a_mark_is_known_by_either_end(read, encoding):
    assert read("温度,値\n1.5,2\n".encode(encoding), ":温度") == ([1.5], "")
    assert read("x,y,note\n1.5,2,良好".encode(encoding))[0] == [1.5, 2]


@pytest.mark.parametrize(
    ("text", "cells"),
    [
        ("Run 7, 2024-01-05\na,b\nc,d\n", "a b c d"),
        (",0,1\nt,1,2\nv,3,4\n", "1 2 3 4"),
        ("x,y\n1,2 % ab,1\n3,4\n5,6 ! cd;2\n", "1 2 3 4 5 6"),
        ('"3 channels"\nnote,x,y\nA,1,2\n50 % more,"3",4\n', "1 2 3 4"),
        ("A,1.5E+00\nB,2E+00\n", "3/2 2"),
        ("Run 7 of 9\nBegun 12 May 2024\n1\n2\n", "1 2"),
        ("Gain 2 3\nOffset 1 1\n1/2 1/3\n1/4 1/5\n", "1/2 1/3 1/4 1/5"),
        ("1 2 # ab,1\n3 4\n", "1 2 3 4"),
        ("x,note,y\n1,50 % more,2\n3,20 % less,4\n", "1 2 3 4"),
        ("\u200e—1\n\u200b2\n‐3\n", "-1 2 -3"),
    ],
)
def test_titles_labels_and_comments_that_resemble_cells(read, text, cells):
    assert np.array(read(text)[0], str).ravel().tolist() == cells.split()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        *((f"v\n{cell}\n3\n1\n", "line 2") for cell in ("<0.1", "$1.50", "“2”", "=1/3", "½")),
        ("x\ty\n5 %\t1\n6 %\t2\n", "line 2.*5 %"),
        ("1.5×10-3\n2\n", "line 1.*lost its"),
        ("1.5×103\n2\n", "line 1.*lost its"),
        ("# A tibble: 9 × 1\n  x\n1.5\n2.5\n# ℹ 7 more rows\n", "line 5.*shortened"),
        ('"x,y"\n"1,2"\n"3,4"\n', "names x and y"),
        (workbook(data=[["x,y"], ["1,2"], ["3,4"]]), "names x and y"),
        ("name,x,y\nA,1,2\nB,2,3\n50\n", "line 4.*footer"),
        ("t,v,w\n1.5,2,1\n2,3,1\n\nresult,value\nslope,2\noffset,1.5\n", "line 6.*footer"),
    ],
    ids=range(13),
)
def test_what_would_be_misread_is_refused(read, content, message):
    with pytest.raises(gv.InputError, match=message):
        read(content)


def test_the_indices_of_a_sparse_matrix_are_not_data(read):
    matrix, saved = scipy.sparse.coo_array(np.diag([1.5, 2, 3] * 200)), io.BytesIO()
    scipy.io.mmwrite(saved, matrix)
    matlab = "A =\n\n   (1,1)       1.5000\n   (3,1)       6.0000\n"
    octave = "Compressed Column Sparse (rows = 3, cols = 3)\n\n  (1, 1) -> 1.5\n"
    for content in saved.getvalue(), str(matrix), matlab, octave:
        with pytest.raises(gv.InputError, match=r"line \d.*sparse matrix"):
            read(content)


@pytest.mark.parametrize(("indent", "options"), [("", {}), ("  ", {"pairs": "complex"})])
def test_complex_nodes_beside_their_values_are_no_sparse_matrix(read, indent, options):
    cells = read(f"{indent}(1,2) 3\n{indent}(0,1) 4\n", **options)[0]
    assert np.array(cells, complex).tolist() == [[1 + 2j, 3], [1j, 4]]


@pytest.mark.parametrize("text", ["1 000\n2 500\n", "[1,000, 2,500]"])
def test_thousands_that_were_cut_in_two_are_announced(read, text):
    assert "1 and 000 are read as two numbers" in read(text)[1]


def test_a_hidden_row_is_announced(read):
    book, stream = openpyxl.load_workbook(io.BytesIO(workbook(data=[[1], [2], [4]]))), io.BytesIO()
    book["data"].row_dimensions[2].hidden = True
    book.save(stream)
    numbers, notes = read(stream.getvalue())
    assert numbers == [1, 2, 4] and "hidden or filtered rows" in notes
