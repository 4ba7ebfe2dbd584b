"""The command line: arguments, exit statuses, and what is left behind."""

import errno
import json
import os
import re
import shlex
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest

import gvan_exact as gv
from gvan_exact.cli.run import gvan as group

GVAN = [sys.executable, "-m", "gvan_exact"]
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's devices and limits")


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ("inverse -1,0,1", "0 1 0 -1/2 0 1/2 1/2 -1 1/2"),
        ("weights -h,0,h", "-1/(2*h) 0 1/(2*h)"),
        ("solve 0,1,2 0,0.5,2", "0.0 0.0 0.5"),
        ("solve 0,1,2 0,0.5,2 --exact", "0 0 1/2"),
        ("solve 0,1 1,1/2 --layout paper", "1/2 1/2"),
        ("solve 0,1 '[1 2; 3 5]'", "1 2 2 3"),
        ("solve 0,3 0,1 --digits 25", "0.0 0.3333333333333333333333333"),
        ("det 0,0.1 --read-as double --exact", "3602879701896397/36028797018963968"),
        ("det 1:0.5:2", "0.25"),
        ("esp 1..4 --up-to 2", "1 10 35"),
        ("esp '1,5;2,5'", "1.0 4.0 3.75"),
        ("esp equidistant:3:0:1", "1 3/2 1/2 0"),
        ("cond 0,1,2 -p 1", "15.0"),
        ("interpolate 0,1,2 0,1,4 --at -1/2,3", "1/4 9"),
        ("fit 0,1,1,2 0,1,2,2 --degree 1 --weights 1,1,1,1", "1/4 1"),
        ("weights 0..2 --integrate -1 3", "8/3 -4/3 8/3"),
        ("solve 0,1 1,2,6,10 --multiplicities 3,1", "1 2 3 4"),
        ("matrix -1,oo", "1 -1 0 1"),
        ("solve 1,2,3 54,76,108 --field 257", "42 7 5"),
        ("solve 1,2,4 10,200,77 --field 2^8 --modulus 0x11D", "140 17 151"),
    ],
)
def test_commands(gvan, command, expected):
    status, out, _ = gvan(*shlex.split(command))
    assert (status, out.split()) == (0, expected.split())


def test_the_version_names_the_tier(gvan):
    status, out, _ = gvan("--version")
    version, tier = out.splitlines()
    assert (status, version) == (0, f"gvan, version {gv.__version__}")
    assert re.fullmatch(r"fast tier: o(n|ff) \(.+\)", tier)


def test_the_list_of_commands_cuts_no_summary_short(gvan):
    summaries = gvan("--help")[1].partition("Commands:")[2]
    assert "weights" in summaries and "..." not in summaries


@pytest.mark.parametrize("name", group.commands)
def test_each_help_has_an_example_that_runs(gvan, name):
    example = re.search(rf"Example:\s+gvan ({name} .*)", gvan(name, "--help")[1])[1]
    status, out, _ = gvan(*shlex.split(example))
    assert status == 0 and out


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("inverse 1,2,1", "nodes[0] and nodes[2] are both 1"),
        ("audit 1,nan", "not a finite number"),
        ("inverse ''", "empty"),
        ("inverse 1,,2", "entry 2"),
        ("inverse 1,2,...,9", "shortened"),
        ("inverse chebychev:5", "did you mean 'chebyshev'"),
        ("inverse roots", "how many"),
        ("inverse nodes.txt", "no such file"),
        (r"inverse 'C:\data\x'", r"C:\data\x: no such file"),
        (r"inverse 'C:\1,2\nodes.csv:x'", "no such file"),
        ("inverse c:/data/x.m", "no such file"),
        (r"inverse '\\server\x'", "no such file"),
        (r"inverse '..\x'", "no such file"),
        (r"audit 1,2 --candidate 'C:\data\inverse.npy'", "no such file"),
        (r"audit 1,2 --candidate 'C:\data\inverse.h5:x'", "no such file"),
        (r"audit 1,2 --candidate 'C:\code\mine.py:f'", "No such file"),
        ("inverse a,b,c,d,e,f,g,h,i", "looks like a symbol"),
        ("inverse 1,2 --exact --digits 5", "only one of"),
        ("inverse 1,2 --colour", "--colour"),
        ("inverse 1,2 -o out.xyz", "no format is known"),
        ("inverse 1,2 -o nowhere/out.csv", "folder does not exist"),
        ("inverse 1,2 --digits 30 -o out.npy", "machine numbers"),
        ("solve 1,2,3", "two columns"),
        ("solve 1,2,3 1,2", "one entry or row per node"),
        ("audit 1,2 --method magic", "unknown method"),
        ("audit 1,2 --candidate no_such_module:f", "ModuleNotFoundError"),
        ("invert 1,2", "No such command"),
    ],
)
def test_bad_input_is_one_message_and_exit_2(gvan, command, message):
    status, out, err = gvan(*shlex.split(command))
    assert (status, out, err.count("\n")) == (2, "", 1) and message in err
    assert os.listdir() == []


@pytest.mark.parametrize(
    ("arguments", "order", "total"),
    [
        ("-1,0,1 --order 2", "2", "4.0"),
        ("0,1,2", "2", "4.0"),
        ("-4..4", "8", "2.083333333"),
        ("-2..2 --order 0 --degree 2", "4", "1.342857143"),
        ("0..2 --integrate 0 2", "4", "2.0"),
        ("fekete:5 --integrate -1 1", "8", "2.0"),
        ("0,1 --order 0", "unbounded", "1.0"),
    ],
)
def test_weights_report_their_accuracy_and_amplification(gvan, arguments, order, total):
    err = gvan("weights", *arguments.split())[2]
    assert f"order of accuracy: {order} " in err and f"sum of |weights|: {total} " in err


def test_files_in_and_out(gvan):
    Path("points.csv").write_text("Title\ny;x\n2,25;-1,5\n0,01;0,1\n1,21;1,1\n")
    status, out, err = gvan("solve", "points.csv")
    assert (status, out.split()) == (0, ["0.0", "0.0", "1.0"]) and "line 1: 'Title'" in err
    for name in ("w.npy", "w.mat", "w.csv", "w.json", "w.m"):
        assert gvan("inverse", "points.csv:x", "-o", name)[:2] == (0, "")
        expected = gv.inverse(["-1.5", "0.1", "1.1"], to="float64")
        assert (gv.read(name, read_as="double") == expected).all()


def test_audit_of_saved_results_and_functions(gvan):
    x = np.cos(np.arange(8) + 0.5)
    np.savetxt("x.txt", x)
    np.save("right.npy", gv.inverse(x).T)
    np.savetxt("wrong.txt", gv.inverse(x) * (1 + 1e-9))
    np.savetxt("nan.txt", gv.inverse(x) * np.nan)
    Path("mine.py").write_text(
        "import numpy as np\ndef f(x):\n print('hi')\n return np.linalg.inv(np.vander(x))\n"
    )
    status, out, _ = gvan("audit", "x.txt", "--candidate", "right.npy", "--max-ulps", "0")
    assert status == 0 and '"paper"' in out
    assert gvan("audit", "x.txt", "--candidate", "wrong.txt", "--max-error", "1e-10")[0] == 1
    assert gvan("audit", "x.txt", "--candidate", "wrong.txt", "--max-error", "1e-8")[0] == 0
    assert gvan("audit", "x.txt", "--candidate", "nan.txt", "--max-error", "1")[0] == 1
    for spec in ("mine:f", "mine.py:f"):
        (row,) = json.loads(gvan("audit", "x.txt", "--candidate", spec, "--format", "json")[1])[
            "measurements"
        ]
        assert (row["name"], row["layout"]) == (spec, "decreasing") and row["error"] < 1e-10


@pytest.mark.parametrize("short", ["x.txt", "w.txt"])
def test_too_few_digits_are_blamed_on_the_file(gvan, short):
    x = np.cos(np.arange(8) + 0.5)
    for name, array in (("x.txt", x), ("w.txt", gv.inverse(x)), ("bad.txt", gv.inverse(x) * 1.001)):
        np.savetxt(name, array, "%.8e" if name == short else "%.17e")
    status, out, _ = gvan("audit", "x.txt", "--candidate", "w.txt", "--max-error", "1e-14")
    assert status == 2 and "only 9 digits" in " ".join(out.split())
    assert gvan("audit", "x.txt", "--candidate", "bad.txt", "--max-error", "1e-14")[0] == 1


def test_a_finished_sweep_does_not_vouch_for_changed_code(gvan):
    Path("mine.py").write_text("from gvan_exact import inverse")
    arguments = ["sweep", "roots", "3,4", "--candidate", "mine.py:inverse", "-o", "s.json"]
    assert gvan(*arguments) == (0, "", "") and "2 point(s) are taken" in gvan(*arguments)[2]
    os.utime("s.json", (0, 0))
    assert gvan(*arguments)[0] == 2


def test_sweep_with_processes(gvan):
    arguments = ["sweep", "perturbed:0.1:0.01", "4:4:8", "--method", "numpy", "--repeats", "2"]
    assert gvan(*arguments, "--jobs", "2", "-o", "s.json", "--plot", "s.svg")[0] == 0
    assert gvan(*arguments, "-o", "s.csv", "--max-error", "1e-30")[0] == 1
    assert sorted(os.listdir()) == ["s.csv", "s.json", "s.svg"]
    errors = [float(line.split(",")[3]) for line in Path("s.csv").read_text().splitlines()[1:]]
    assert errors == [point.report["numpy"].error for point in gv.Sweep.load("s.json")]


@pytest.mark.parametrize(
    "failure", [OSError(errno.ENOSPC, "No space left on device"), KeyboardInterrupt()]
)
def test_a_failed_write_leaves_the_old_file(gvan, monkeypatch, failure):
    def fail(_):
        raise failure

    Path("out.csv").write_text("old")
    monkeypatch.setattr(os, "fsync", fail)
    status, _, err = gvan("inverse", "1,2", "-o", "out.csv")
    assert status in (2, 130) and err.count("\n") == 1
    assert os.listdir() == ["out.csv"] and Path("out.csv").read_text() == "old"


def test_a_missing_extra_gets_its_install_line(gvan, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    monkeypatch.setitem(sys.modules, "scipy.io", None)
    assert 'pip install ".[plot]"' in gvan("audit", "1,2", "--plot", "a.png")[2]
    assert 'pip install ".[mat]"' in gvan("inverse", "1,2", "-o", "a.mat")[2]


@linux_only
def test_standard_input_a_closed_pipe_and_a_full_disk():
    assert subprocess.check_output([*GVAN, "det", "-"], input=b"1\n3\n") == b"2\n"
    with subprocess.Popen(
        [*GVAN, "inverse", "1..90"], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        process.stdout.read(10)
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)
    with open("/dev/full", "w") as full:
        done = subprocess.run([*GVAN, "det", "1,2"], stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, done.stderr) == (
        2,
        "gvan: error: standard output: No space left on device\n",
    )


@linux_only
def test_ctrl_c_keeps_a_sweeps_finished_points(tmp_path):
    (tmp_path / "slow.py").write_text("import time\ndef f(x):\n time.sleep(600 * (len(x) > 2))\n")
    command = [
        *GVAN,
        "sweep",
        "roots",
        "2..5",
        "--candidate",
        "slow:f",
        "--jobs",
        "2",
        "-o",
        "s.json",
    ]
    with subprocess.Popen(
        command,
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while process.poll() is None and not (
            (tmp_path / "s.json").exists() and gv.Sweep.load(tmp_path / "s.json")
        ):
            time.sleep(0.1)
        os.killpg(process.pid, signal.SIGINT)
        assert (process.communicate(timeout=120)[1], process.returncode) == (
            b"gvan: interrupted\n",
            130,
        )
    assert gv.Sweep.load(tmp_path / "s.json").sizes == [2]


def test_long_work_shows_a_bar_on_a_terminal_only(gvan, monkeypatch):
    monkeypatch.setattr("gvan_exact.cli.console._QUIET_SECONDS", -1)
    assert gvan("audit", "roots:4")[2] == ""
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.delenv("FORCE_COLOR", raising=False)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    status, out, err = gvan("audit", "roots:4")
    assert status == 0 and "auditing" in err and "auditing" not in out
