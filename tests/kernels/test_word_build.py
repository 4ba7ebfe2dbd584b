"""What turns the C extension off: the user, its absence, and a compiler that changes arithmetic."""

import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

from gvan_exact.kernels import words

SOURCES = Path(words.__file__).with_name("c")
REPORT = """
import gvan_exact as gv
from gvan_exact.kernels import words
print(words.describe(), gv.det([0.1, 0.2, 0.7]).hex())
"""
PRELUDES = {
    "GVAN_FAST=0": "import os; os.environ['GVAN_FAST'] = '0'",
    "not built": "import sys; sys.modules['gvan_exact.kernels._words'] = None",
}


@pytest.mark.skipif(words.in_use is None, reason=words.describe())
@pytest.mark.parametrize("reason", PRELUDES)
def test_it_says_why_it_is_off_and_gives_the_same_bits(reason):
    import gvan_exact as gv

    done = subprocess.run(
        [sys.executable, "-c", PRELUDES[reason] + REPORT],
        capture_output=True,
        text=True,
        cwd=SOURCES.parents[2],
    )
    assert "off" in done.stdout and reason in done.stdout, done.stderr
    assert done.stdout.split()[-1] == gv.det([0.1, 0.2, 0.7]).hex()


NOTES = """
import sys, numpy as np, gvan_exact as gv
from gvan_exact.kernels.words import mention_absence
x = np.random.default_rng(0).uniform(-1, 1, 300)
for call in sys.argv[1:]:
    print("|", file=sys.stderr, flush=True)
    eval(call)
"""
AGAIN = "mention_absence.cache_clear() or "
# Each call, and whether it gives the note.
CALLS = {
    "gv.det(x[:20])": False,
    "gv.det(x, digits=20)": False,
    "gv.det(x)": True,
    "gv.solve(x, x)": False,
    AGAIN + "gv.esp(x.reshape(100, 3), axis=-1)": True,
    AGAIN + "gv.fit(np.tile(x, 40), np.repeat(x, 40), 3)": True,
}


def notes(prelude, *calls):
    command = [sys.executable, "-c", prelude + NOTES, *calls]
    environment = os.environ | {"GVAN_FAST": ""}
    done = subprocess.run(command, capture_output=True, cwd=SOURCES.parents[2], env=environment)
    assert done.returncode == 0, done.stderr
    return [part.count(b"much faster") for part in done.stderr.split(b"|")[1:]]


def test_a_large_float_call_says_once_that_it_could_be_faster():
    assert notes(PRELUDES["not built"], *CALLS) == list(CALLS.values())


def test_whoever_turned_it_off_is_not_told():
    assert notes(";".join(PRELUDES.values()), "gv.det(x)") == [0]


@pytest.mark.skipif(not sysconfig.get_config_var("Py_GIL_DISABLED"), reason="there is a GIL")
def test_it_leaves_the_gil_off():
    check = "import sys, gvan_exact; sys.exit(sys._is_gil_enabled())"
    assert subprocess.call([sys.executable, "-c", check], cwd=SOURCES.parents[2]) == 0


@pytest.mark.skipif(not shutil.which("gcc"), reason="needs gcc")
@pytest.mark.parametrize(
    ("flags", "outcome"),
    [
        ("", "passes"),
        ("-fassociative-math -fno-signed-zeros -fno-trapping-math", "fails"),
        ("-ffast-math", "does not compile"),
        ("-ffinite-math-only", "does not compile"),
        pytest.param(
            "-mavx2 -mfma -ffp-contract=fast",
            "fails",
            marks=pytest.mark.skipif("avx2" not in words.INSTRUCTION_SETS, reason="needs FMA"),
        ),
    ],
)
def test_the_self_test_catches_a_compiler_that_changes_arithmetic(flags, outcome, tmp_path):
    (tmp_path / "main.c").write_text(
        '#include "routines.c"\nint main(void) { return !self_test(); }'
    )
    command = "gcc -std=c11 -O2 -fwhole-program -ffp-contract=off -DVARIANT=v -DPARTS=1 -DWORDS=2"
    built = subprocess.run(
        [*command.split(), *flags.split(), f"-I{SOURCES}", "main.c", "-lm"],
        cwd=tmp_path,
        capture_output=True,
    )
    if built.returncode:
        assert outcome == "does not compile" and b"IEEE 754" in built.stderr
    else:
        assert outcome == ("fails" if subprocess.call(tmp_path / "a.out") else "passes")
