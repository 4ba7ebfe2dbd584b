"""Files as pandas, openpyxl, scipy and Octave write them give their data, or a message."""

import bz2
import datetime
import gzip
import io
import lzma
import shutil
import struct
import subprocess
import warnings
import zipfile
import zlib
from fractions import Fraction
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
import scipy.io

import gvan_exact as gv

pytestmark = pytest.mark.filterwarnings("error::gvan_exact.ReadWarning")

X, Y = [-1.5, 0.1, 2.0], [2.25, 0.01, 4.0]
POINTS = [list(point) for point in zip(X, Y)]
NAMED = pd.DataFrame({"y": Y, "x": X})
UNNAMED = pd.DataFrame(POINTS)


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def read(content, pick="", name="data", **options):
    Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
    return gv.read(name + pick, **{"read_as": "double"} | options).tolist()


def noted(note, *arguments, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = read(*arguments, **options)
    assert any(w.category is gv.ReadWarning and note in str(w.message) for w in caught)
    return result


def saved(save, *arguments, **options):
    stream = io.BytesIO()
    save(stream, *arguments, **options)
    return stream.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        NAMED.to_csv(),
        NAMED.to_csv(index=False),
        NAMED.to_csv(sep=";", decimal=","),
        NAMED.to_csv(sep="\t"),
        NAMED.set_index("x").to_csv(),
        NAMED.to_string(),
        NAMED.to_string(index=False),
        NAMED.set_index("x").to_string(),
        NAMED.set_axis(["p", "q", "r"]).to_string(),
        NAMED.to_json(orient="records", lines=True),
        *(NAMED.to_json(orient=o) for o in ("columns", "index", "records", "split", "table")),
        UNNAMED.to_json(orient="values"),
        saved(NAMED.to_excel),
        saved(NAMED.to_excel, index=False, startrow=2, startcol=3),
    ],
    ids=lambda content: content[:25] if isinstance(content, str) else "xlsx",
)
def test_pandas_with_names(content):
    assert read(content) == POINTS


def test_pandas_labels_without_their_empty_name_may_be_x():
    content = NAMED.to_csv(index_label=False)
    with pytest.raises(gv.InputError, match="--index yes"):
        read(content)
    assert read(content, index=True) == POINTS


def test_pandas_durations_are_not_taken_for_labels():
    frame = pd.DataFrame({"t": pd.to_timedelta([0, 30, 72], unit="h"), "a": X, "b": Y})
    for content in (frame.to_csv(index=False), frame[::2].to_csv(index=False)):
        with pytest.raises(gv.InputError, match=r"line 2.*is a duration"):
            read(content)


def test_pandas_without_names():
    for content in (UNNAMED.to_csv(), UNNAMED.to_string(), saved(UNNAMED.to_excel)):
        assert noted("line 1", content) == POINTS
    assert noted("--index yes", UNNAMED.to_json()) == POINTS
    assert noted("'t speed'", pd.DataFrame({"t": X, "speed": Y}).to_string()) == POINTS
    assert noted("line 1", pd.DataFrame({"the time": X, "v": Y}).to_string()) == POINTS
    series = pd.Series(X)
    for content in (series.to_json(), series.to_json(orient="split"), str(series)):
        assert read(content) == X
    for content in (series.to_csv(), *(series.to_frame(n).to_string() for n in ("t", 0))):
        assert noted("line 1", content) == X


@pytest.mark.parametrize(
    ("content", "option", "as_labels", "as_data"),
    [
        (UNNAMED.to_csv(index=False), "header", POINTS, [[0, 1], *POINTS]),
        (f"# Today\n{UNNAMED.to_csv(index=False)}", "header", POINTS, [[0, 1], *POINTS]),
        (UNNAMED.to_string(index=False), "header", POINTS, [[0, 1], *POINTS]),
        (saved(UNNAMED.to_excel, index=False), "header", POINTS, [[0, 1], *POINTS]),
        (pd.Series(X).to_csv(index=False), "header", X, [0, *X]),
        ("0,1\n3,-4\n5,6\n", "header", [[3, -4], [5, 6]], [[0, 1], [3, -4], [5, 6]]),
        (UNNAMED.to_csv(header=False), "index", POINTS, np.c_[:3, POINTS].tolist()),
        (pd.Series(Y, X, name="y").to_csv(), "index", Y, POINTS),
        (UNNAMED.to_json(orient="index"), "index", POINTS, [X, Y]),
    ],
    ids=range(9),
)
def test_pandas_labels_that_may_be_data(content, option, as_labels, as_data):
    with pytest.raises(gv.InputError, match=f"--{option} yes.*{option}=True"):
        read(content)
    with warnings.catch_warnings(action="ignore"):
        assert read(content, **{option: True}) == as_labels
        assert read(content, **{option: False}) == as_data


def test_typed_whole_numbers_are_read_as_they_stand_with_a_note():
    assert noted("--header yes", "0\n1\n3\n") == [0, 1, 3]
    assert noted("--index yes", "0 1.5\n1 2.5\n") == [[0, 1.5], [1, 2.5]]
    assert read("0\n0.5\n1\n") == [0, 0.5, 1] and read("0\n1/2\n") == [0, 0.5]
    assert noted("--header yes", "i,j\n1,-2\n") == [[1j, 1j], [1, -2]]


def test_other_labels_of_pandas():
    years = pd.DataFrame(POINTS, columns=[2019, 2020])
    assert noted("2019 2020", years.to_csv()) == POINTS == noted("2019 2020", years.to_string())
    for content in (str(pd.Series(Y, X)), pd.DataFrame({"v": Y}, X).to_json()):
        with pytest.raises(gv.InputError, match="--index no"):
            read(content)
        assert read(content, index=False) == POINTS
    with pytest.raises(gv.InputError, match="shortened"):
        read(str(pd.DataFrame(np.ones((100, 2)))))


def test_a_decimal_comma_leaves_typed_numbers_alone():
    assert read(workbook(A=[[1.234], ["2,5"]]), decimal="comma") == [1.234, 2.5]
    assert read('{"a": [1.234, 2]}', decimal="comma") == [1.234, 2]


def test_json_rows_out_of_order_are_announced():
    assert noted("file's order", NAMED[::-1].to_json()) == POINTS[::-1]


@pytest.mark.parametrize("suffix", ["gz", "bz2", "xz", "zip"])
def test_packed_text(suffix):
    NAMED.to_csv(f"points.csv.{suffix}")
    assert gv.read(f"points.csv.{suffix}", read_as="double").tolist() == POINTS
    with pytest.raises(gv.InputError, match="damaged"):
        read(Path(f"points.csv.{suffix}").read_bytes()[:-30])


@pytest.mark.parametrize("module", [gzip, bz2, lzma])
def test_the_size_limit_holds_for_what_is_unpacked(module):
    with gv.limits(file_bytes=10**4), pytest.raises(gv.LimitError, match="unpacked"):
        read(module.compress(b"1\n" * 10**4))


def test_a_zip_of_several_files_is_refused():
    with zipfile.ZipFile("two.zip", "w") as archive:
        archive.writestr("a.csv", "1")
        archive.writestr("b.csv", "2")
    with pytest.raises(gv.InputError, match=r"a\.csv, b\.csv"):
        gv.read("two.zip")


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return saved(book.save)


def test_workbooks():
    table = [["x", "y"], *POINTS]
    assert read(workbook(A=table), read_as="decimal")[1] == [Fraction(1, 10), Fraction(1, 100)]
    assert noted("only the sheet B", workbook(A=[["About"]], B=table, C=[])) == POINTS
    both = workbook(A=table, B=[[7], [8]])
    with pytest.raises(gv.InputError, match="several sheets: A, B"):
        read(both)
    assert read(both, ":B") == [7, 8] and read(both, ":A.y") == Y
    assert read(workbook(A=[*table, ["Total", 1]]), skip_lines=[5]) == POINTS


@pytest.mark.parametrize(
    ("cell", "message"),
    [("#DIV/0!", "error #DIV/0!"), ("=B2", "formula"), (True, "True"), (None, "cell 1 is empty")],
)
def test_workbook_cells_that_are_no_numbers(cell, message):
    with pytest.raises(gv.InputError, match=f"line 2.*{message}"):
        read(workbook(A=[["x", "y"], [cell, 1], [2, 3]]))


def test_dates_of_every_source_are_exact():
    days = [datetime.datetime(2024, 1, 1, 6), datetime.datetime(2024, 2, 29, 12, 30, 1)]
    frame = pd.DataFrame({"x": days, "y": [1, 2]})
    for content in (
        frame.to_csv(),
        frame.to_string(),
        frame.to_json(date_format="iso"),
        saved(frame.to_excel),
        saved(np.savez, x=frame.x.to_numpy(), y=[1, 2]),
    ):
        assert read(content) == [[days[0], 1], [days[1], 2]]
    fine = pd.Series(pd.to_datetime(["2024-01-01 00:00:00.000000001"]), name="x")
    assert read(fine.to_csv()) == ["2024-01-01T00:00:00.000000001"]


def element(kind, data):
    return struct.pack("<II", kind, len(data)) + data + bytes(-len(data) % 8)


# How MATLAB saves a string, a table or a datetime: class 17, with a name but no dimensions.
OPAQUE = element(
    14,
    element(6, struct.pack("<II", 17, 0))
    + b"".join(element(1, name) for name in (b"when", b"MCOS", b"datetime"))
    + saved(scipy.io.savemat, {"m": np.uint32([0xDD000000, 2, 1, 1, 1, 1])})[128:],
)


def test_a_workspace_with_an_object_beside_the_numbers():
    plain = saved(scipy.io.savemat, {"x": X, "y": Y, "title": "a", "c": np.array([1, "a"], object)})
    packed = zlib.compress(OPAQUE)
    for stored in (OPAQUE, struct.pack("<II", 15, len(packed)) + packed):
        assert read(plain[:128] + stored + plain[128:]) == POINTS


def test_x_and_y_beside_other_variables():
    content = saved(scipy.io.savemat, {"n": 3, "y": Y, "x": X})
    assert noted("only x and y are read, not n", content) == POINTS
    assert read(content, ":y,x") == [point[::-1] for point in POINTS]
    with pytest.raises(gv.InputError, match="n is 1×1, x is 1×3"):
        read(content, ":n,x")


def test_structs():
    fields = {"x": X, "y": Y, "name": "a", "inner": {"z": [1j, 2], "k": np.int64(2**62 + 1)}}
    content = saved(scipy.io.savemat, {"s": fields}, do_compression=True)
    assert read(content, ":s.x") == X and read(content, ":s.inner.z") == [1j, 2]
    assert read(content, ":s.inner.k") == [2**62 + 1]
    assert noted("s.inner.z", content) == POINTS == noted("s.inner.z", content, ":s")


def test_a_damaged_field_does_not_reach_scipy():
    content = saved(scipy.io.savemat, {"s": {"x": X}, "nodes": [1, 2]})
    assert noted("only nodes is read, not s.x", content) == [1, 2]
    for kind in (14, 255):
        damaged = content.replace(struct.pack("<II", 9, 24), struct.pack("<II", kind, 24))
        with pytest.raises(gv.InputError, match="damaged"):
            read(damaged, ":s.x")
        assert read(damaged, ":nodes") == [1, 2]


def test_structs_in_version_7_3():
    with pytest.importorskip("h5py").File("s.mat", "w", userblock_size=512) as file:
        file.create_group("s").attrs["MATLAB_class"] = b"struct"
        for name, values in (("s/x", X), ("s/y", Y), ("#refs#/a", [1.0])):
            file.create_dataset(name, data=[values]).attrs["MATLAB_class"] = b"double"
    assert gv.read("s.mat").tolist() == POINTS and gv.read("s.mat:s.y").tolist() == Y


@pytest.mark.parametrize(("order", "kind"), [("<", 0), (">", 1000)])
def test_version_4_in_either_byte_order(order, kind):
    content = struct.pack(f"{order}5I2s3d", kind, 1, 3, 0, 2, b"x\0", *X)
    assert read(content) == X


SESSION = """
x = [-1.5 0.1 2]; y = [2.25 0.01 4]; a = 3;
s.x = 2 * x; s.in.z = [1i 2]; s.t = "words"; s.ok = true; s.y = y;
c = {1, 'a', {2}}; many = struct('x', {1, 2}); f = @(t) a * t + x; g = @sin;
save -text all.txt c s many f g x y
save -text -zip all.gz c s many f g x y
save -v7 all.mat c s many x y
A = reshape(1:24, 2, 12) / 8
z = (1:9) * (1.5 - 20i)
fixed_point_format(true); B = 1000 * A + 0.5
"""


@pytest.mark.skipif(shutil.which("octave") is None, reason="needs Octave")
def test_what_octave_saves_and_shows():
    shown = subprocess.check_output(["octave", "-qf", "--eval", SESSION], timeout=120)
    for name in ("all.txt", "all.gz", "all.mat"):
        content = Path(name).read_bytes()
        assert noted("s.in.z", content) == POINTS
        assert read(content, ":s.x") == [-3, 0.2, 4] and read(content, ":s.in.z") == [1j, 2]
    matrix = np.arange(1, 25).reshape(12, 2).T / 8
    assert b"Columns 1 through" in shown and read(shown, ":A") == matrix.tolist()
    assert read(shown, ":z") == (np.arange(1, 10) * (1.5 - 20j)).tolist()
    assert noted("common factor", shown, ":B") == (1000 * matrix + 0.5).tolist()
