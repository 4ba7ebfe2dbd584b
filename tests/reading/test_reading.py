"""An ordinary file gives the result of its clean form. An ambiguous one gets a message."""

import io
from contextlib import suppress
from fractions import Fraction

import numpy as np
import pytest
import scipy.io
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import gvan_exact as gv

try:
    import h5py
except ImportError:
    h5py = None

pytestmark = pytest.mark.filterwarnings("ignore::gvan_exact.ReadWarning")

POINTS = [[Fraction(-3, 2), Fraction(9, 4)], [Fraction(1, 10), Fraction(1, 100)], [2, 4]]
NODES = [Fraction(-3, 2), Fraction(1, 10), 2]


@pytest.fixture
def read(tmp_path):
    def call(content, name="data.txt", pick="", **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return gv.read(f"{path}{pick}", **options).tolist()

    return call


@pytest.mark.parametrize(
    "content",
    [
        "x,y\n-1.5,2.25\n0.1,0.01\n2,4\n",
        "Y\tX\r\n2.25\t-1.5\r\n0.01\t0.1\r\n4\t2",
        "\ufeffMessung März;\r\nx;y\r\n-1,5;2,25\r\n;\r\n0,1;0,01\r\n2;4\r\n",
        "Größe\nx;y\n-1,5;2,25\n0,1;0,01\n2;4\n".encode("cp1252"),
        "x\ty\n-1,5\t2,25\n0,1\t0,01\n2\t4\n".encode("utf-16"),
        "-1.5 2.25\r0.1 0.01\r2 4\r".encode("utf-16-be"),
        "-1,5 2,25\n0,1 0,01\n2 4\n",
        '"x","y"\n"-1,5","2,25"\n"0,1","0,01"\n"2","4"\n',
        "A study (A. Author), degree 10\n\ny          x\n2.25   -1.5\n0.01    0.1\n4   2\n",
        "Run 7\ny (V)  x (s)\n2.25 -1.5\n0.01 0.1\n4 2\n",
        "# y x\n2.25e+00 -1.5e+00 # first\n% a remark\n1.0D-02 1.0D-01\n4 2\n",
        ",x,y\n0,-1.5,2.25\n1,0.1,0.01\n2,2,4\n",
        "label,y,x,\nA,2.25,−1.5,\nB b,0.01,0.1,\nC,4,2,\n",
        "# y(x) data\n-1.5 2.25\n0.1 0.01\n2 4\n",
        "Table X\ntime,x\n-1.5,2.25\n0.1,0.01\n2,4\n",
        '"y" "x"\n"1" 2.25 -1.5\n"3" 0.01 0.1\n"7" 4 2\n',
        "y,x\n-,-\n2.25,-1.5\n0.01,0.1\n4,2\n",
        "x,-1.5,0.1,2\ny,2.25,0.01,4\n",
        "sep=|\n-1.5|2.25\n0.1|0.01\n2|4\n",
        "-1.5, 2.25;\n0.1, 0.01;\n2, 4;\n",
        "A = [-1.5 2.25; 0.1 0.01\n 2 4];",
        "[[-1.5   2.25]\n [ 0.1   0.01]\n [ 2.    4.  ]]",
        "array([[-1.5 ,  2.25],\n       [ 0.1 ,  0.01],\n       [ 2.  ,  4.  ]], dtype=float32)",
        "{{-3/2, 9/4}, {1.*^-1, 0.01`20}, {2, 4}}",
        '{"y": [2.25, 0.01, 4], "x": [-1.5, 0.1, 2]}',
        '[{"x": -1.5, "y": 2.25}, {"x": "1/10", "y": 1e-2}, {"x": 2, "y": 4}]',
    ],
)
def test_tables(read, content):
    assert read(content) == POINTS


@pytest.mark.parametrize(
    "content",
    [
        *["-1.5\n\n0.1\n2\n", "-1.5,0.1,2", "x\n-1.5\n0.1\n2", "-1,5;0,1;2", "-1,5;\n0,1;\n2;\n"],
        *[
            "[-1.5 0.1 2]",
            "[-1.5; 0.1; 2]",
            "[-1.5  0.1\n  2. ]",
            "[-3/2, 1//10, 2]~",
            "{-1.5, 0.1,\n 2}",
        ],
        *["x <- c(-1.5, 0.1, 2)", "(-1.5, 0.1, 2)", "[1] -1.5  0.1\n[3]  2.0", "[-1.5, 0.1 2]"],
        *["-1.5\n1.000000000 E-1\n2\n", "[-1.5, 1.0 E-1, 2]", "(* Made here *)\n{-1.5, 0.1, 2}"],
        *[
            "3-element Vector{Float32}:\n -1.5f0\n 0.1f0\n 2.0f0",
            "Rational{Int64}[-3//2, 1//10, 2//1]",
        ],
        "[np.float64(-1.5), np.float64(0.1), np.int64(2)]",
    ],
)
def test_vectors(read, content):
    assert read(content) == NODES


@pytest.mark.parametrize(
    "content",
    [
        " (1.0e+00+2.0e+00j)\n (-5.0e-01-1.0e+00j)\n",
        "1+2i,-0.5-1i",
        "(1,2) (-0.5,-1)",
        "   1.0000 + 2.0000i  -0.5000 - 1.0000i",
        "[ 1. +2.j -0.5-1.j]",
        "ComplexF64[1.0 + 2.0im, -0.5 - 1.0im]",
        "[1 + 2*I, -1/2 - I]",
    ],
)
def test_complex_numbers(read, content):
    assert read(content, read_as="double") == [1 + 2j, -0.5 - 1j]


def test_symbols_ranges_and_columns(read):
    a, b, h = sympy.symbols("a b h")
    assert read("a\nb\n") == [a, b] and read("x\n-h\n0\nh\n") == [-h, 0, h]
    assert read("h\n2*h\n") == [h, 2 * h] and read("pi\n1\noo") == [sympy.pi, 1, sympy.oo]
    assert read("1:0.5:2") == [1, 1.5, 2] == read("[1:0.5:2]")
    table = "t,Speed [m/s],note\n1,5,slow\n2,7,\n"
    assert read(table, pick=":speed") == [5, 7] == read(table, pick=":2")


@pytest.mark.parametrize(
    ("content", "message", "option", "settled"),
    [
        ("1,5\n2,5\n", "line 1.*--decimal comma or --delimiter", {"decimal": "comma"}, [1.5, 2.5]),
        ("1,5\n2,5\n", "line 1", {"delimiter": ","}, [[1, 5], [2, 5]]),
        ("1,234\t2\n5\t6\n", "line 1.*thousands", {"decimal": "point"}, [[1234, 2], [5, 6]]),
        ("1.234;2,5\n", "--decimal comma", {"decimal": "comma"}, [1234, 2.5]),
        ("x,y\n1,\n2,3\n", "line 2: cell 2 is empty.*--skip-lines 2", {"skip_lines": [2]}, [2, 3]),
        ("1;1\n1.000;3\n", "line 2.*thousands", {"decimal": "comma"}, [[1, 1], [1000, 3]]),
        (str(np.full(12, 0.12345678)), "wrapped", {"flatten": True}, [Fraction("0.12345678")] * 12),
        ("1 2 3\n4 5\n", "line 2.*--flatten", {"flatten": True}, [1, 2, 3, 4, 5]),
        ("1 200\t5\n2 500\t7\n", "line 1.*thousands", {"delimiter": "\t"}, [[1200, 5], [2500, 7]]),
        ("1 200\t5\n", "--delimiter space", {"delimiter": " "}, [1, 200, 5]),
        ("x y\n1 2.5 1\n2 4.5 3\n", "line 1.*3 filled", {"index": True}, [[2.5, 1], [4.5, 3]]),
        ("x,y\n1,1,200\n2,2,500\n", "line 1.*3 filled", {"index": True}, [[1, 200], [2, 500]]),
        ("1\n2\nTotal\n", "line 3", {"skip_lines": [3]}, [1, 2]),
    ],
)
def test_ambiguous_files(read, content, message, option, settled):
    with pytest.raises(gv.InputError, match=message):
        read(content)
    assert read(content, **option) == settled


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("[0. 1. 2. ... 8. 9.]", "shortened"),
        ("1\n3.14-114\n", "line 2.*ambiguous"),
        ("NaN\n1\n2\n", "line 1.*finite"),
        ("1\n#N/A\n2\n", "line 2"),
        ('x\n1\n""\n2\n', "line 3.*empty"),
        ("1.O,2\n3.5,4\n", "line 1"),
        ("x,y\n1,2\nx,y\n3,4\n", "line 3.*header"),
        ("x,y\n1,\n2,\n", "line 2: cell 2 is empty"),
        ("1.5\nx\n2.5\n", "line 2"),
        ("1.5\t2\n(2.5)\t3\n", "line 2.*negative"),
        ("x;y\n1;2\n#ЗНАЧ!;3\n", "line 3"),
        ("1\n#####\n2\n", "line 2"),
        ("********\n1.0\n2.0\n", "line 1"),
        (" 1.00000-2.00000\n 3.00000-5.00000\n", "line 1.*touch"),
        ("1 -2; 3 -4", "two numbers"),
        (" 1.5 2.5\n   1.0e+03 *\n\n 1.5 2.5\n", "common factor"),
        ("{2 Pi}", "entry 1"),
        ("12:30\n12:45\n", "line 1"),
        ("x,y\n", "no numbers"),
        ("", "no numbers"),
        ("[1 2; 3]", "row 2"),
        ("[1 2", "never closed"),
        ('{"a": [1], "b": [2]}', "several variables: a, b"),
        ('{"a": [1, null]}', "item 1"),
        (b"\x00\x01\x02\xff" * 9, "text"),
    ],
)
def test_refusals(read, content, message):
    with pytest.raises(gv.InputError, match=message):
        read(content)


@pytest.mark.parametrize("heading", ["E,I", "x2,x^2", "a,1", "l.5,k.2", ",0,1"])
def test_a_heading_that_might_be_data_is_announced(read, heading):
    label = "0," if heading[0] == "," else ""
    with pytest.warns(gv.ReadWarning, match="line 1"):
        assert read(f"{heading}\n{label}1.5,1\n{label}2.5,3\n") == [[1.5, 1], [2.5, 3]]


@pytest.mark.parametrize(
    ("content", "rows"),
    [
        ("x\ty\n1\t1 200\n2\t2 500\n", [[1, 1200], [2, 2500]]),
        ("x\ty\n1 200\t2\n2 500\t3\n", [[1200, 2], [2500, 3]]),
        ("900\t2\n1 200\t3\n", [[900, 2], [1200, 3]]),
        ("1 234,5;2\n2 345,5;3\n", [[1234.5, 2], [2345.5, 3]]),
        ("1 200\n2\t500\n", [[1, 200], [2, 500]]),
        ("1 20\t5\n2 500\t7\n", [[1, 20, 5], [2, 500, 7]]),
    ],
)
def test_a_space_sets_thousands_apart_where_the_widths_say_so(read, content, rows):
    assert read(content) == rows


def test_a_stream_is_no_path():
    with pytest.raises(gv.InputError, match="must name a file"):
        gv.read(io.StringIO("1 2"))


def test_thousands_in_a_french_column(read):
    assert read("1\u00a0000,5\n2\u202f000,5\n", decimal="comma") == [1000.5, 2000.5]


def saved(save, *arguments, **arrays):
    stream = io.BytesIO()
    save(stream, *arguments, **arrays)
    return stream.getvalue()


MATRIX = np.array([[0.1, 2, 3], [4, 5, 6 + 1j]])


def hdf5_mat(stream):
    with h5py.File(stream, "w", userblock_size=512) as file:
        stored = np.rec.fromarrays([MATRIX.real.T, MATRIX.imag.T], names="real,imag")
        file.create_dataset("W", data=stored).attrs["MATLAB_class"] = b"double"
        file.create_dataset("x", data=[[0.5], [1.5]]).attrs["MATLAB_class"] = b"double"
        file.create_dataset("title", data=[[104]]).attrs["MATLAB_class"] = b"char"


OCTAVE_TEXT = """# Created by Octave
# name: x
# type: matrix
# rows: 1
# columns: 2
 0.5 1.5

# name: W
# type: complex matrix
# rows: 2
# columns: 3
 (0.10000000000000001,0) (2,0) (3,0)
 (4,0) (5,0) (6,1)
"""
CONTAINERS = {
    "npz": saved(np.savez_compressed, x=[0.5, 1.5], W=np.asfortranarray(MATRIX)),
    "v7": saved(
        scipy.io.savemat, {"x": [0.5, 1.5], "W": MATRIX, "title": "h"}, do_compression=True
    ),
    "octave": OCTAVE_TEXT.encode(),
} | ({"v7.3": saved(hdf5_mat)} if h5py else {})


@pytest.mark.parametrize("content", CONTAINERS.values(), ids=CONTAINERS)
def test_files_of_variables(read, content):
    assert read(content, pick=":x") == [0.5, 1.5] and read(content, pick=":W") == MATRIX.tolist()
    for pick in ("", ":z"):
        with pytest.raises(gv.InputError, match=r"(x, W|W, x)(\.|$)"):
            read(content, pick=pick)


@pytest.mark.parametrize("ending", ["  \n", "\r\n", "\r"])
def test_octave_text_with_other_line_endings(read, ending):
    assert read(OCTAVE_TEXT.replace("\n", ending), pick=":W") == MATRIX.tolist()


def test_octave_ranges_and_integers(read):
    assert read("# name: r\n# type: double_range\n# base, limit, increment\n1 2 0.5\n") == [
        1,
        1.5,
        2,
    ]
    assert read("# name: m\n# type: int32 matrix\n# ndims: 2\n 2 2\n1\n2\n3\n4\n") == [
        [1, 3],
        [2, 4],
    ]


def test_a_damaged_element_type_does_not_reach_scipy(read):
    content = bytearray(saved(scipy.io.savemat, {"x": np.arange(1.0, 5)}))
    content[176] = 0xFF
    with pytest.raises(gv.InputError, match="damaged"):
        read(bytes(content))


def test_npy(read):
    assert read(saved(np.save, np.array([2**63 + 1, 2], ">u8"))) == [2**63 + 1, 2]
    mixed = read(saved(np.savez, x=np.array([2**53 + 1, 0]), y=[0.5, 1.0]))
    assert mixed == [[2**53 + 1, 0.5], [0, 1]]
    with pytest.raises(gv.InputError, match="pickled"):
        read(saved(np.save, np.array([Fraction(1, 2)], object)))
    with pytest.raises(gv.InputError, match=r"damaged.*expected 96 bytes"):
        read(saved(np.save, MATRIX)[:-8])


@pytest.mark.parametrize("content", CONTAINERS.values(), ids=CONTAINERS)
def test_truncated_files_give_our_error(read, content):
    with pytest.raises(gv.InputError):
        read(content[: len(content) * 2 // 3], pick=":W")


PIECES = [
    *"0159.,;-+ \t\n\n\"'[](){}#%:xyei|",
    "\r\n",
    "nan",
    *("#N/A", "2024-01-02", "1/2/2024", "A =\n", "Columns 1 through 2\n", "1e+03 *\n", '{"a":'),
    "1e5",
    "x,y\n",
    "# name: a\n# type: matrix\n",
]


@settings(max_examples=settings().max_examples * 10)
@given(
    content=st.lists(st.sampled_from(PIECES), max_size=25).map("".join).map(str.encode)
    | st.binary(max_size=20)
)
def test_any_file_is_numbers_or_our_error(read, content):
    with suppress(gv.GvanError):
        assert len(read(content)) > 0


@given(
    table=st.lists(st.tuples(*[st.decimals(-9999, 9999, places=2)] * 2), min_size=2, max_size=6),
    style=st.sampled_from(
        [
            (",", "."),
            (", ", "."),
            (";", ","),
            ("\t", ","),
            ("\t", "."),
            ("  ", "."),
            (" ", ","),
            ("|", "."),
        ]
    ),
    heading=st.sampled_from(["", "x{0}y\n", "My title\n\nX{0}Y\n", "# remark\n"]),
    newline=st.sampled_from(["\n", "\r\n", "\n\n"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
)
def test_no_dialect_changes_the_numbers(read, table, style, heading, newline, encoding):
    delimiter, mark = style
    rows = (delimiter.join(str(cell).replace(".", mark) for cell in row) for row in table)
    text = (heading.format(delimiter) + "\n".join(rows)).replace("\n", newline)
    assert read(text.encode(encoding)) == [list(map(Fraction, row)) for row in table]
