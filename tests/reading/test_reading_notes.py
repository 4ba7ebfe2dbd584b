"""Every line is data, names that were understood, a comment, or the subject of a message."""

import datetime
import warnings
from fractions import Fraction

import numpy as np
import pytest
import sympy

import gvan_exact as gv

TABLE = [[1.5, 2], [3, 4.5], [5, 6]]


@pytest.fixture
def read(tmp_path):
    """Gives the numbers, and the text of all warnings."""

    def call(content, pick="", **options):
        (tmp_path / "data").write_text(content, encoding="utf-8")
        with warnings.catch_warnings(record=True, action="always") as caught:
            numbers = gv.read(f"{tmp_path / 'data'}{pick}", **options).tolist()
        assert all(warning.category is gv.ReadWarning for warning in caught)
        return numbers, "\n".join(str(warning.message) for warning in caught)

    return call


ERRORS = [
    *("#REF!", "#DIV/0!", "#VALUE!", "#NUM!", "#NAME?", "#N/A", "#NV", "#WERT!", "#¡VALOR!"),
    *("#¿NOMBRE?", "#ЗНАЧ!", "#Н/Д", "#YOK", "#HIÁNYZIK", "#Δ/Υ", "#ΔΙΑΙΡ./0!", "Err:502"),
]


@pytest.mark.parametrize("error", ERRORS)
def test_a_spreadsheet_error_is_named_in_any_row(read, error):
    for content, place in (
        ("{0}\n1.5\n2\n", "line 1: cell 1"),
        ("x,y\n{0},{0}\n1.5,2\n", "line 2: cell 1"),
        ("{0};1\n1,5;2\n", "line 1: cell 1"),
        ("a\t{0}\n1\t2\n", "line 1: cell 2"),
        ("1.5 2\n3 {0}\n", "line 2: cell 2"),
        ("1.5\n2\n{0}\n", "line 3: cell 1"),
    ):
        with pytest.raises(gv.InputError) as caught:
            read(content.format(error))
        assert f"{place} holds the spreadsheet error {error}" in str(caught.value)


def test_an_unknown_error_beside_a_number_is_no_comment(read):
    with pytest.raises(gv.InputError, match="#ÓÞEKKT"):
        read("#ÓÞEKKT,1\n1.5,2\n")
    assert read("#TODO\n#1,2\n1.5,2\n") == ([1.5, 2], "")


@pytest.mark.parametrize(
    ("content", "note"),
    [
        ("x,y\n1.5,2\n3,4.5\n5,6", ""),
        ("# x,y\n1.5,2\n3,4.5\n5,6", ""),
        ("# Columns: y x\n# made today\n2 1.5\n4.5 3\n6 5", ""),
        ("# f x\n2 1.5\n4.5 3\n6 5", "the second column, x, is taken as x"),
        ("# sin x\n1.5 2\n3 4.5\n5 6", "not taken for names; if x is second"),
        ("# Experiment X\n1.5 2\n3 4.5\n5 6", "not taken for names"),
        ("# y values\n1.5 2\n3 4.5\n5 6", "not taken for names"),
        ("f,x\nV,s\n2,1.5\n4.5,3\n6,5", "line 2: 'V s'"),
        ("| x | y |\n|---:|---:|\n| 1.5 | 2 |\n| 3 | 4.5 |\n| 5 | 6 |", ""),
        ("A title\nx y\n1.5 2\n3 4.5\n5 6", "line 1: 'A title' is taken as a heading"),
        ("one\ntwo\nthree\nfour\n1.5 2\n3 4.5\n5 6", "2 more lines and line 4"),
        ("time,speed\n1.5,2\n3,4.5\n5,6", "line 1: 'time speed'"),
        ("x,err,y\n1.5,0,2\n3,0,4.5\n5,0,6", "only the columns x and y are read, not err"),
        ("first 1.5 2\nsecond 3 4.5\nthird 5 6", "(first, second, third) is taken as row labels"),
        ("A,1.5,2\nB,3,4.5\nC,5,6", "row labels"),
        ("run,t,v\nNew York,1.5,2\nRome,3,4.5\nOslo,5,6", "row labels"),
        ("run 1\t1.5\t2\nrun 2\t3\t4.5\nrun 3\t5\t6", "row labels"),
        (",a,b\n10,1.5,2\n20,3,4.5\n40,5,6", "(10, 20, 40) is taken as row labels"),
        ("     [,1] [,2]\n[1,]  1.5  2.0\n[2,]  3.0  4.5\n[3,]  5.0  6.0", "row labels"),
        ("1.5,2,fine\n3,4.5,\n5,6,not so good", "column 3 holds words"),
        ("x;y;\n1,5;2;a\n;;checked\n3;4,5;\n5;6;", "line 3: a lone remark"),
        ("f,2,4.5,6\nx,1.5,3,5", "second column"),
        ('"1.5 2.0"\n"3.0 4.5"\n"5.0 6.0"', ""),
        (">> A\n\nA =\n\n  1.5000  2.0000\n  3.0000  4.5000\n  5.0000  6.0000\n", ""),
        ("A =\n 3×2 single matrix\n 1.0e+03 *\n .0015 .002\n .003 .0045\n .005 .006", "1.0e+03"),
        ("x = [1.5 3 5];\nn = 3\ny = [2; 4.5; 6];", "not n"),
        ('```json\n// Today\n{"run": {"x": [1.5, 3, 5,], "y": [2, 4.5, 6]}}\n```', ""),
        ('{"data": [{"x": 1.5, "y": 2}, {"x": 3, "y": 4.5}, {"x": 5, "y": 6}]}', ""),
    ],
)
def test_what_is_left_out_or_chosen_is_announced(read, content, note):
    numbers, notes = read(content)
    assert numbers == TABLE and note in notes and bool(note) == bool(notes)


def test_names_in_a_comment_pick_columns(read):
    content = "# A station\n# year  mean  unc\n1959 315.98 0.12\n1960 316.5 0.25\n"
    assert read(content, ":year") == ([1959, 1960], "")
    assert read(content, ":unc,year")[0][1] == [0.25, 1960]
    with pytest.raises(gv.InputError, match="it has year, mean, unc"):
        read(content, ":month")
    assert read("# sin x\n0.5 0.25\n1 2\n", ":1,2") == ([[0.5, 0.25], [1, 2]], "")


def test_a_total_is_not_taken_for_a_labelled_row(read):
    with pytest.raises(gv.InputError, match=r"line 3.*summary"):
        read("north,1.5,2\nsouth,3,4\nTotal,4.5,6\n")


def test_matlabs_column_blocks(read):
    blocks = "x =\n\n  Columns 1 through 2\n\n 0 1\n 4 5\n\n  Column 3\n\n 2\n 6\n"
    assert read(blocks) == ([[0, 1, 2], [4, 5, 6]], "") == read(blocks, ":x")
    for old, new in (
        ("Column 3", "Column 4"),
        (" 6\n", ""),
        (" 4 5", " 4"),
        ("  Column 3\n\n 2\n 6\n", ""),
    ):
        with pytest.raises(gv.InputError, match="not whole, or one beside it is missing"):
            read(blocks.replace(old, new))


def test_pairs(read):
    for content in ("[(0, 1), (1, 3)]", "((0, 1), (1, 3))"):
        with pytest.raises(gv.InputError, match="--pairs rows or --pairs complex"):
            read(content)
        assert read(content, pairs="rows") == ([[0, 1], [1, 3]], "")
        assert read(content, pairs="complex", read_as="double") == ([1j, 1 + 3j], "")
    assert read("[(0, 1, 2), (1, 3, 4)]") == ([[0, 1, 2], [1, 3, 4]], "")
    assert read("(0,1)\n(1,3)\n", read_as="double") == ([1j, 1 + 3j], "")
    assert "complex" in read("(0, 1)\n(1, 3)\n")[1]
    assert read("(0, 1)\n(1, 3)\n", pairs="rows", header=False)[0] == [[0, 1], [1, 3]]


@pytest.mark.parametrize(
    ("content", "is_noted"),
    [
        *[("j-1,j,j+1", True), ("i-1\ni\ni+1", True), ("[j, 1+j]", True), ("[i, j, k]", True)],
        *[("1,i,-1,-i", False), ("1+2j,3i", False), ("1+i,1-i", False), ("[exp(i+1), 2]", False)],
        *[("k-1,k,k+1", False), ("j_-1,j_,j_+1", False)],
    ],
)
def test_an_index_name_that_is_the_imaginary_unit(read, content, is_noted):
    assert ("imaginary unit √−1; for a symbol" in read(content)[1]) == is_noted


@pytest.mark.parametrize(
    ("spelled", "values"),
    [
        *[("1+2i", [1 + 2j]), ("-0-1i", [-1j]), ("(1,2)", [1 + 2j]), ("[1 2 3]", [1, 2, 3])],
        *[("[1; 2; 3]", [1, 2, 3]), ("1:0.5:6", [k / 2 for k in range(2, 13)])],
        *[("(1.0e+00+2.0e+00j)", [1 + 2j]), ("1+-2j", [1 - 2j]), ("np.float64(0.1)", ["1/10"])],
        *[("[1. 2. 3.]", [1, 2, 3]), ("1 + 2im", [1 + 2j]), ("1//3", ["1/3"])],
        *[("5/7 + I", [sympy.Rational(5, 7) + sympy.I]), ("1.0D+00", [1]), ("1.0Q0", [1])],
        *[("{1, 2}", [1, 2]), ("1.5*^-10", ["15/100000000000"]), ("1.5`20", [1.5])],
        *[("0x1.8p-1", [0.75]), ("-2/9", ["-2/9"]), ("pi/20", [sympy.pi / 20])],
        *[("sqrt(2)", [sympy.sqrt(2)]), ("2^-3", [0.125]), ("−1", [-1]), ("1,5;2", [1.5, 2])],
        *[("1.5-\n2", [-1.5, 2]), ("1,5-;2", [-1.5, 2])],
    ],
)
def test_how_people_write_numbers(read, spelled, values):
    def exact(value):
        if isinstance(value, complex):
            return int(value.real) + int(value.imag) * sympy.I
        return value if isinstance(value, sympy.Expr) else Fraction(value)

    assert read(spelled) == (list(map(exact, values)), "")


@pytest.mark.parametrize(
    ("first", "second"),
    [
        *[("2024-01-02", "2024-03-14"), ("2024/1/2", "2024/3/14"), ("02/01/2024", "14/03/2024")],
        *[
            ("1/2/2024", "3/14/2024"),
            ("02.01.2024", "14.03.2024"),
            ("02-Jan-2024", "14 March 2024"),
        ],
        ('"Jan 2, 2024"', '"March 14, 2024"'),
    ],
)
def test_dates(read, first, second):
    numbers, notes = read(f"x;y\n{first};1,5\n{second};2\n")
    assert numbers == [[datetime.date(2024, 1, 2), 1.5], [datetime.date(2024, 3, 14), 2]]
    assert ("-first" in notes) == (first[-5:] in ("/2024", ".2024"))


def test_times_of_day(read):
    numbers, _ = read("1/13/2024 12:05 AM 1\n1/13/2024 12:05 PM 2\n1/13/2024 1:00:30 PM 3\n")
    assert [f"{row[0]:%H%M%S}" for row in numbers] == ["000500", "120500", "130030"]
    (zoned,), _ = read("2024-01-01T01:00:00.25+01:00")
    assert zoned == datetime.datetime(2024, 1, 1, 0, 0, 0, 250000, datetime.UTC)
    assert read("1.5,2024-01-01\n2,2024-01-02")[0][1] == [datetime.date(2024, 1, 2), 2]


@pytest.mark.parametrize(
    ("dates", "message"),
    [
        ("01/02/2024\n03/02/2024", "line 1.*--date-order day-first or --date-order month-first"),
        ("13/02/2024\n02/13/2024", "line 2.*no date"),
        ("2023-02-29\n2023-03-01", "line 1.*no date"),
        ("13/02/24\n14/02/24", "century"),
        ("2024-01-01\n5", "line 2.*no date"),
        ("5\n2024-01-01", "line 2.*date"),
    ],
)
def test_doubtful_dates(read, dates, message):
    with pytest.raises(gv.InputError, match=message):
        read(dates)


@pytest.mark.parametrize(("order", "day"), [("day-first", (2, 1)), ("month-first", (1, 2))])
def test_the_order_of_a_date_can_be_given(read, order, day):
    assert read("01/02/2024", date_order=order) == ([datetime.date(2024, *day)], "")


@pytest.mark.parametrize("gap", ["", "NA", "NaN", "n/a", "#N/A", "<NA>", "None", "null", "-"])
def test_gaps(read, gap):
    content = f"x,y\n1,{gap}\n2,2.5\n"
    with pytest.raises(gv.InputError, match=r'line 2: cell 2.*missing="keep"'):
        read(content)
    numbers, notes = read(content, missing="keep")
    assert numbers == [[1, None], [2, 2.5]] and "line 2" in notes
    assert np.isnan(read(content, missing="keep", read_as="double")[0][0][1])


@pytest.mark.parametrize(
    "title", ["x (m) y (s)", "Table 1: values of f", "n = 3", '"Results"', "x ="]
)
def test_a_first_column_that_counts_is_not_dropped_under_a_title(read, title):
    assert read(f"{title}\n0 7.5\n1 2.5\n")[0] == [[0, 7.5], [1, 2.5]]
    assert read("My data\n1 7.5 1\n2 2.5 1\n")[0] == [[1, 7.5, 1], [2, 2.5, 1]]


@pytest.mark.parametrize(
    "content",
    [
        '"x" "y"\n"1" 1.5 2\n"2" 3 4.5\n"3" 5 6\n',
        "     x    y\n1  1.5  2.0\n2  3.0  4.5\n3  5.0  6.0\n",
        "#,x,y\n1,1.5,2\n2,3,4.5\n3,5,6\n",
        ",a,b\n0,1.5,2\n1,3,4.5\n2,5,6\n",
        "x,1.5,3,5\ny,2,4.5,6\n",
    ],
)
def test_column_numbers_pass_over_labels(read, content):
    assert read(content, ":1,2")[0] == TABLE


def test_column_numbers_that_count_possible_labels_say_so(read):
    content = "     a    b\n0  1.5  2.0\n1  3.0  4.5\n2  5.0  6.0\n"
    numbers, notes = read(content, ":2,3")
    assert numbers == TABLE and "to count from the next, use --index yes" in notes
    assert read(content, ":1,2", index=True)[0] == TABLE


@pytest.mark.parametrize(
    "cell", ["2024Q1", "2024-W10", "01/2024", "2024/01", "2024-01-01/2024-01-07"]
)
def test_a_period_is_not_taken_for_a_number(read, cell):
    with pytest.raises(gv.InputError, match=r"line 2.*period of time"):
        read(f"x,y\n{cell},1\n")


def test_a_fraction_that_may_be_a_month_is_announced(read):
    numbers, notes = read("x,y\n11/2024,1.5Q1\n")
    assert numbers == [Fraction(11, 2024), 15] and "11/2024 is read as a fraction" in notes
