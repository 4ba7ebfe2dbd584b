"""Points in several variables on the command line."""

import pytest

LINEAR = "--basis", "total-degree:1:2"
SURFACE = [(0, 0, 1), (1, 0, 2), (0, 1, 3), (1, 1, 5), (2, 1, 6)]


def write(tmp_path, header, order=(0, 1, 2), delimiter=","):
    rows = [header] * bool(header) + [delimiter.join(str(r[k]) for k in order) for r in SURFACE]
    (tmp_path / "a.csv").write_text("\n".join(rows))


@pytest.mark.parametrize(
    ("header", "order", "delimiter", "picked"),
    [
        ("x,y,z", (0, 1, 2), ",", ""),
        ("Z [m];Y [m];X [m]", (2, 1, 0), ";", ""),
        ("", (0, 1, 2), " ", ""),
        ("u,v,w", (0, 1, 2), ",", ""),
        ("y,z,x,w", (0, 2, 1, 1), ",", ":y,x,z"),
    ],
)
def test_a_table_has_a_column_for_each_coordinate(gvan, tmp_path, header, order, delimiter, picked):
    write(tmp_path, header, order, delimiter)
    assert gvan("fit", "a.csv" + picked, *LINEAR)[1].split() == ["4/5", "7/5", "37/15"]


def test_a_surface_is_plotted_and_audited(gvan, tmp_path):
    write(tmp_path, "x,y,z")
    assert gvan("fit", "a.csv", *LINEAR, "--plot", "a.svg")[0] == 0
    assert "residual" in (tmp_path / "a.svg").read_text()
    status, out, _ = gvan("audit", "a.csv", "--task", "fit", *LINEAR)
    assert status == 0 and "numpy" in out
    options = "--task", "derivative-weights", "--order", "1,0", "--at", "1,1"
    assert "numpy" in gvan("audit", "a.csv:x,y", *options, *LINEAR)[1]


@pytest.mark.parametrize(
    ("command", "shown"),
    [
        ("matrix 1,5;2,5 --basis tensor:1,1", "1 5 1 5 1 5 2 10"),
        ("matrix (2,3) --basis products:0,2;1,1 --of monomial --of legendre", "13 6"),
        ("matrix 3,3 --basis tensor:1,1 --interval 0,4,2,6", "1 -1/2 1/2 -1/4"),
        ("solve 0,0;1,0;0,1 --function 2*x-y --basis total-degree:1:2", "0 2 -1"),
        ("solve 0,0;1,0;0,1 1..3 --basis total-degree:1:2", "1 1 2"),
        (
            "interpolate 0,0,1;1,0,2;0,1,4 --at 5,5 --order 1,0,2;0,1,k --basis total-degree:1:2",
            "3*k + 2",
        ),
        ("fit 0,0,1;1,0,2;0,1,4 --at 1,1;2,2 --basis total-degree:1:2", "5 9"),
        ("weights 0,0;1,0;0,1 --order 0,1 --basis total-degree:1:2", "-1 0 1"),
        ("weights 0,0;1,0;0,1 --simplex 0,0;1,0;0,1 --basis total-degree:1:2", "1/6 1/6 1/6"),
        ("weights 0,0;1,0;0,1 --integrate 0,0 1,1 --basis total-degree:1:2", "0 1/2 1/2"),
        ("mass 1,1 0,0 2,3 --basis tensor:0,0", "6"),
    ],
)
def test_commands(gvan, command, shown):
    status, out, err = gvan(*command.split())
    assert (status, out.split()) == (0, shown.split()), err


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("inverse a.csv:x,y,z --basis total-degree:1:2", "2 column(s) of coordinates"),
        ("fit a.csv --basis total-degree:1:3", "3 column(s) of coordinates and one of values"),
        ("inverse chebyshev:3 --basis total-degree:1:2", "2 column(s) of coordinates"),
        ("inverse 0,1 --basis total-degree:1", "total-degree:DEGREE:VARIABLES"),
        ("inverse 0,1 --of legendre", "--of goes with"),
        ("matrix 0,1 --basis tensor:1,1 --interval 0,1,2", "a pair"),
        ("weights a.csv:x,y --order 1,0;1,0 --basis total-degree:1:2", "different terms"),
        ("weights a.csv:x,y --order x --basis total-degree:1:2", "not a valid integer"),
        ("lu 0,0;1,0;0,1 --basis total-degree:1:2", "one variable"),
        ("fit a.csv --degree 1 --basis total-degree:1:2", "no meaning"),
    ],
)
def test_refusals(gvan, tmp_path, command, words):
    write(tmp_path, "x,y,z")
    status, out, err = gvan(*command.split())
    assert status and not out and words in err
