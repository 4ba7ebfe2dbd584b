"""No command writes over one of its own inputs, or writes two outputs to one file."""

import subprocess
import sys
from pathlib import Path

import pytest

POINTS = "x,y\n0,1\n1,3\n3,8\n"
FILES = {
    "d.csv": POINTS,
    "d.svg": POINTS,
    "n.txt": "1\n2\n4\n",
    "mine.py": "def invert(x):\n    return x\n",
}


@pytest.fixture(autouse=True)
def files(gvan):
    for name, content in FILES.items():
        Path(name).write_text(content)
    yield
    assert {name: Path(name).read_text() for name in FILES} == FILES


@pytest.mark.parametrize(
    "command",
    [
        "fit d.csv --degree 1 -o d.csv",
        "fit d.csv:x d.csv:y --degree 1 -o ./d.csv",
        "fit d.svg --degree 1 --plot d.svg",
        "fit d.csv --degree 1 --weights n.txt -o n.txt",
        "interpolate d.csv --at n.txt -o n.txt",
        "solve 1,2,3 n.txt -o n.txt",
        "inverse n.txt -o n.txt",
        "audit n.txt -o n.txt",
        "audit d.svg:x --plot d.svg",
        "audit 1,2 --task esp --candidate n.txt -o n.txt",
        "audit 1,2 --candidate mine.py:invert --format csv -o mine.py",
        "sweep roots 2 --candidate mine.py:invert --format csv -o mine.py",
        "stress mine.py:invert --trials 1 --test mine.py",
    ],
)
def test_an_output_over_an_input_is_refused(gvan, command):
    status, out, err = gvan(*command.split())
    assert (status, out) == (2, "") and "is an input, and the output would replace it" in err


@pytest.mark.skipif(sys.platform == "win32", reason="links need privileges there")
def test_a_link_to_an_input_is_that_input(gvan):
    Path("link.txt").symlink_to("n.txt")
    assert (
        gvan("esp", "n.txt", "-o", "link.txt")[0] == gvan("esp", "link.txt", "-o", "n.txt")[0] == 2
    )


def test_a_file_behind_standard_input_is_an_input():
    with open("n.txt") as stream:
        command = [sys.executable, "-m", "gvan_exact", "esp", "-", "-o", "n.txt"]
        done = subprocess.run(command, stdin=stream, capture_output=True, text=True, timeout=100)
    assert done.returncode == 2 and "n.txt is an input" in done.stderr


def test_two_outputs_need_two_names(gvan):
    status, _, err = gvan("audit", "1,2", "--format", "csv", "-o", "a.svg", "--plot", "./a.svg")
    assert status == 2 and "two outputs" in err and not Path("a.svg").exists()


def test_an_earlier_output_may_be_replaced(gvan):
    for nodes in ("n.txt", "5"):
        assert gvan("esp", nodes, "-o", "out.txt")[0] == 0
    assert Path("out.txt").read_text().split() == ["1", "5"]
