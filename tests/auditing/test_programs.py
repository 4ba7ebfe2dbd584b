"""Programs as candidates; hangs, crashes and interrupts."""

import os
import re
import runpy
import shlex
import shutil
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gvan_exact as gv
from gvan_exact.auditing.measuring.case import Case
from gvan_exact.auditing.measuring.printed import read_line
from gvan_exact.auditing.running.program import question
from gvan_exact.nodes import chebyshev

PAGE = (Path(__file__).parents[2] / "docs" / "how-to" / "programs.md").read_text(encoding="utf-8")
posix = pytest.mark.skipif(os.name != "posix", reason="needs fork and process groups")
ESP = """
import os, sys, time
def esp(line):
    s = [1.0]
    for x in map(float, line.split()):
        s = [a + x * b for a, b in zip(s + [0], [0] + s)]
    return " ".join(map(repr, s))
open("starts", "a").write(f"{os.getpid()} ")
"""


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def python(code):
    return gv.Program([sys.executable, "-IS", "-c", ESP + code])


def starts():
    return list(map(int, Path("starts").read_text().split()))


def eventually(condition):
    end = time.monotonic() + 60
    while not condition() and time.monotonic() < end:
        time.sleep(0.02)
    return condition()


def have_ended(pids):
    def runs(pid):
        try:
            os.kill(pid, 0)
            return not Path("/proc").exists() or " Z " not in Path(f"/proc/{pid}/stat").read_text()
        except OSError:
            return False

    return eventually(lambda: not any(map(runs, pids)))


def recipe(language, name):
    Path(name).write_text(re.search(rf"```{language}\n(.*?)```", PAGE, re.DOTALL)[1])


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
def test_the_c_recipe(gvan):
    recipe("c", "solve.c")
    subprocess.run(
        ["cc", "-Wall", "-Werror", "-ffp-contract=off", "-osolve", "solve.c"], check=True
    )
    mine = gv.Program("./solve")
    both = {"c": mine, "ours": lambda x, y: gv.methods.solve(x, y, "bjorck-pereyra")}
    sweep = gv.sweep(chebyshev, [1, 4, 9, 30], both, task="solve", rhs=np.exp)
    assert sweep.errors("c") == sweep.errors("ours") and 0 < sweep.errors("c")[4] < 1e-14
    found, expected = (
        gv.stress(c, "solve", range(2, 6), trials=20, domain="real") for c in both.values()
    )
    assert found.worst.error == expected.worst.error
    status, out, _ = gvan("stress", "--task", "solve", "--command", "./solve", "--trials", 2)
    assert status in (0, 1) and "only real ones" in " ".join(out.split())


@pytest.mark.skipif(not shutil.which("octave"), reason="needs Octave")
def test_the_octave_recipe():
    recipe("octave", "mine.m")
    nodes = {2: [0.1, -3.0], 3: [1e-5, 2.0, 5.0], 4: [1j, 2, -1 - 0.5j, 3]}
    sweep = gv.sweep(nodes.get, list(nodes), {"m": gv.Program("octave -q mine.m")}, timeout=60)
    assert max(sweep.errors("m").values()) < 1e-14 and sweep[4]["m"].layout == "decreasing"


@pytest.mark.parametrize(
    ("code", "most_starts"),
    [
        ("for line in sys.stdin: print(esp(line), flush=True)", 2),
        ("while True: print('\\n' + esp(input()) + '\\r\\n', flush=True)", 2),
        ("print(esp(input()))", 5),
        ("print(esp(input()), end=''); sys.exit(3)", 5),
        ("print(esp(sys.stdin.read()))", 5),
        ("for line in sys.stdin: print(esp(line) + '\\n1 2 3', flush=True)", 5),
    ],
    ids=["serves", "blank lines", "one line", "no newline", "reads all", "says more"],
)
def test_every_way_to_serve_gives_the_same_rows(code, most_starts):
    sweep = gv.sweep(lambda n: range(1, n + 1), range(1, 6), {"p": python(code)}, task="esp")
    assert sweep.errors("p") == dict.fromkeys(range(1, 6), 0)
    assert len(starts()) <= most_starts
    assert os.name != "posix" or have_ended(starts())


def test_a_program_that_starts_slowly_is_still_kept():
    slow = python("time.sleep(0.6)\nfor line in sys.stdin: print(esp(line), flush=True)")
    gv.sweep(chebyshev, range(1, 7), {"p": slow}, task="esp")
    assert len(starts()) == 2


@pytest.mark.parametrize(
    ("arguments", "line"),
    [
        ({"nodes": [0.1, 2, 3]}, "0.10000000000000001 2 3"),
        ({"nodes": [1, complex(0, -1)], "task": "solve", "rhs": [5.0, 7.0]}, "1+0j 0-1j ; 5 7"),
        (
            {
                "nodes": [1, 2, 3],
                "task": "fit",
                "rhs": [5, 7, 8],
                "options": {"degree": 1},
                "basis": "chebyshev",
            },
            "1 2 3 ; 5 7 8 ; 1",
        ),
        (
            {"nodes": [0, 1, 2], "task": "derivative_weights", "options": {"at": 0.5, "order": 2}},
            "0 1 2 ; 2 ; 0.5",
        ),
    ],
)
def test_the_lines_of_the_manual(arguments, line):
    gv.audit(candidates={"p": python("open('line', 'w').write(input())")}, **arguments)
    assert Path("line").read_text() == line and f"`{line}`" in PAGE


@given(
    st.lists(
        st.complex_numbers(allow_nan=False, allow_infinity=False) | st.floats(-1e308, 1e308),
        min_size=1,
    )
)
def test_a_line_loses_no_bit(numbers):
    line = question(Case(gv.esp, ("nodes", None), np.array(numbers)))
    assert read_line(line, "float64").floats.tolist() == numbers


def test_other_spellings():
    line = b"\xef\xbb\xbf[1.5D+01,-2i;3-4.5E-1I .5]\r"
    assert read_line(line, "float64").floats.tolist() == [15, -2j, 3 - 0.45j, 0.5]


@pytest.mark.parametrize(
    ("task", "options", "table", "found"),
    [
        ("inverse", {}, lambda x: gv.inverse(x, layout="paper"), ("paper", None)),
        ("pinv", {"terms": 2}, lambda x: gv.pinv(x, 2).T, ("paper", None)),
        ("esp", {}, lambda x: gv.esp(x, leave_one_out=True), (None, "leave-one-out")),
        ("det", {}, gv.det, ("increasing", None)),
    ],
)
def test_a_line_takes_the_shape_of_its_convention(task, options, table, found):
    x = [0.5, 2.0, 3.0, 7.0]
    program = python(f"print({np.ravel(table(x)).tolist()})")
    m = gv.audit(x, {"p": program}, task=task, options=options)["p"]
    assert (m.max_ulps, m.layout, m.convention) == (0, *found)


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("time.sleep(600)", "hangs: no answer within the timeout of 0.3 s"),
        ("sys.exit('no workspace')", "crashes its process: exit status 1; no workspace"),
        ("pass", "ends its process without an answer"),
        ("print('Welcome!')", "unreadable: it answered 'Welcome!'"),
        ("print(2, -1)\nprint(-1, 1)", "wrong shape: its line has 2 number(s), not 4"),
        ("print('1 Inf -nan 4')", "NaN or inf"),
        ("while True: print(end='1 ' * 999)", "longer than the limit"),
    ],
)
def test_a_failure_is_a_row(code, message):
    with gv.limits(file_bytes=10**5):
        timeout = 0.3 if "hangs" in message else 60
        report = gv.audit([1, 2], {"p": python(code), "numpy": "numpy"}, timeout=timeout)
    assert message in report["p"].failure and report["numpy"].error < 1e-15


def test_a_line_longer_than_a_pipe_cannot_block_the_timeout():
    x = np.linspace(0, 1, 10**4)
    deaf = {"p": python("time.sleep(600)")}
    report = gv.audit(x, deaf, task="fit", rhs=x, options={"degree": 1}, timeout=0.2)
    assert report["p"].failure.startswith("hangs")


def test_few_digits_are_not_blamed_on_the_method():
    short = python("print(*('%g' % float(s) for s in esp(input()).split()))")
    both = {"short": short, "wrong": python("print(1, 2.88889, 0.351411)")}
    report = gv.audit([0.1234567, 2.7654321], both, task="esp")
    assert "only 6 digits" in report["short"].note and report["short"].excess is None
    assert report["wrong"].excess > 1e10
    with pytest.raises(gv.InputError, match="only 6 digits"):
        gv.stress(short, "esp", trials=5)


def test_a_command_meets_no_shell():
    words = ["$HOME", "a b", ";", "#", "*"]
    code = "import sys; open('words', 'w').write(repr(sys.argv[1:]))"
    program = gv.Program(shlex.join([sys.executable, "-IS", "-c", code]) + ' $HOME "a b" ; # *')
    gv.audit([1, 2], {"p": program})
    assert Path("words").read_text() == repr(words)


@pytest.mark.parametrize("command", ["", [], None, [3], "a 'b", "no-such-program-here", b"ls"])
def test_a_bad_command_is_refused(command):
    with pytest.raises(gv.InputError):
        gv.Program(command)


@pytest.mark.parametrize("timeout", [0, -1, "5", float("nan")])
def test_a_bad_timeout_is_refused(timeout):
    with pytest.raises(gv.InputError, match="timeout must be"):
        gv.audit([1, 2], timeout=timeout)


def test_stress_finds_a_programs_crash_and_writes_its_test():
    code = "for s in sys.stdin: sys.exit(7) if len(s.split()) == 3 else print(esp(s), flush=True)"
    found = gv.stress(python(code), "esp", range(2, 6), trials=30, domain="real")
    assert len(found.smallest.nodes) == 3 and "exit status 7" in found.smallest.failure
    Path("found.py").write_text(found.test)
    with pytest.raises(AssertionError):
        runpy.run_path("found.py")["test_esp_on_3_nodes"]()


@posix
@pytest.mark.parametrize("threads", [0, 3])
def test_a_sweep_goes_on_after_a_crash(threads):
    def function(x):
        return os.kill(os.getpid(), signal.SIGKILL) if len(x) == 3 else gv.esp(x, digits=30)

    both = {"f": function, "p": python("s = input()\nassert len(s.split()) != 3\nprint(esp(s))")}
    with ThreadPoolExecutor(3) as pool:
        executor = pool if threads else None
        sweep = gv.sweep(chebyshev, range(2, 7), both, executor, task="esp", timeout=60)
    for name, bound in ("f", 1e-29), ("p", 1e-15):
        assert [n for n, error in sweep.errors(name).items() if error > bound] == [3]
        assert sweep[3][name].failure.startswith("crashes its process")


@posix
def test_the_commands_show_a_crash_and_a_hang(gvan):
    Path("bad.py").write_text(
        "import os, time\ncrash = lambda x: os.abort()\nhang = lambda x: time.sleep(600)"
    )
    status, out, err = gvan("audit", "1,2", "--candidate", "bad.py:crash", "--method", "numpy")
    assert status == 1 and "crashes its process: Abort" in " ".join(out.split()) and "numpy" in out
    status, out, err = gvan("sweep", "roots", "2,3", "--candidate", "bad.py:hang", "--timeout", 0.1)
    assert status == 1 and err.count("hangs") == 2


@posix
@pytest.mark.parametrize(
    ("number", "option", "jobs"),
    [(signal.SIGINT, "--command", 1), (signal.SIGINT, "--command", 2), (9, "--candidate", 1)],
)
def test_an_interrupted_sweep_prints_what_it_has_and_leaves_no_child(number, option, jobs):
    Path("mine.py").write_text(f"""{ESP}
import subprocess
def f(x):
    if len(x) == 4:
        child = subprocess.Popen([sys.executable, "-ISc", "import time; time.sleep(600)"])
        open("starts", "a").write(f"{{os.getpid()}} {{child.pid}} ")
        open("hung", "w")
        time.sleep(600)
    return esp(" ".join(map(str, x)))
if __name__ == "__main__":
    print(f(input().split()))
""")
    spec = shlex.join([sys.executable, "-IS", "mine.py"]) if option == "--command" else "mine.py:f"
    words = ["sweep", "chebyshev", "2..4", "--task=esp", option, spec, f"--jobs={jobs}"]
    with subprocess.Popen(
        [sys.executable, "-m", "gvan_exact", *words, "-o", "s.json"],
        stdout=subprocess.PIPE,
        text=True,
        env=os.environ | {"PYTHONPATH": str(Path(gv.__file__).parents[1])},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as command:
        is_due = eventually(lambda: Path("hung").exists() and len(gv.Sweep.load("s.json")) == 2)
        command.send_signal(number)
        out, _ = command.communicate(timeout=60)
    assert is_due and have_ended(starts())
    if number == signal.SIGINT:
        assert command.returncode == 130 and re.search(r"^N +2 +3$", out, re.MULTILINE)


def test_the_interrupt_carries_the_finished_points():
    def candidate(x):
        if len(x) == 4:
            raise KeyboardInterrupt
        return np.poly(x)

    with pytest.raises(KeyboardInterrupt, match="2 of 4 points") as caught:
        gv.sweep(chebyshev, range(2, 6), {"mine": candidate}, task="esp")
    assert caught.value.sweep.sizes == [2, 3]
