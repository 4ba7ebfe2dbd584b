"""PARI/GP's `vandermondeinverse` and `polinterpolate`, where `gp` is installed."""

from __future__ import annotations

import shutil
import subprocess
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Any

import flint
import numpy as np

from .harness import Row, agrees, lowest_precision

# `vandermondeinverse` is not bound in the calculator, but `install` reaches it in the library.
_INVERSE = (
    'install(vandermondeinverse, "GDGDGDG"); install(roots_to_pol, "GL");',
    "vandermondeinverse(X, roots_to_pol(X, 0))",
)
_SOLVE = ("", "polinterpolate(X, Y)")


def _vector(values: Iterable[Any], bits: int | None) -> str:
    def real(value: Any) -> str:
        exact = f"({Fraction(value)})"
        return exact if bits is None else f"bitprecision({exact} * 1.0, {bits})"

    cells = (f"{real(z.real)} + I * {real(z.imag)}" if z.imag else real(z.real) for z in values)
    return f"[{', '.join(cells)}]"


def _run(job: tuple[str, str], x: Any, y: Any, bits: int | None, after: str) -> list[str]:
    script = f"""default(realbitprecision, {bits or 128});
        {job[0]} X = {_vector(x, bits)}; Y = {_vector(y, bits)};
        {after.replace("JOB", job[1])}
    """
    command = ["gp", "-q", "-f", "-s", "2G", "-D", "nbthreads=1"]
    done = subprocess.run(command, input=script, capture_output=True, text=True, timeout=600)
    if "***" in done.stderr and "Warning" not in done.stderr:
        raise RuntimeError(done.stderr[:500])
    return done.stdout.split()


def _seconds(job: tuple[str, str], x: Any, y: Any, bits: int | None) -> float:
    loop = "n = 0; t = getwalltime(); until(getwalltime() - t > 1000, JOB; n++);"
    milliseconds, runs = _run(job, x, y, bits, f'{loop} print(getwalltime() - t, " ", n)')
    return int(milliseconds) / int(runs) / 1000


def _row(
    ours: Row, job: tuple[str, str], x: Any, y: Any, truth: Sequence[Any], digits: int
) -> Iterator[Row]:
    if shutil.which("gp") is None:
        return
    flat = "concat([R[i,] | i <- [1..#R]])" if job is _INVERSE else f"Vecrev(R, {len(truth)})"
    number = f"%.{digits + 10}e"
    entry = f'printf("{number},{number}\\n", real(R[k]), imag(R[k]))'
    show = f"R = JOB; R = {flat}; for(k = 1, #R, {entry})"

    def is_right(bits: int) -> bool:
        lines = " ".join(_run(job, x, y, bits, show)).replace(" e", "e").split()
        with flint.ctx.workprec(8 * digits):
            found = [flint.acb(*line.split(",")) for line in lines]
        return agrees(found, truth, digits)

    bits = lowest_precision(is_right)
    name = f"PARI `{job[1].partition('(')[0]}`, {bits} bits"
    yield Row(ours.work, name, ours.our_seconds, _seconds(job, x, y, bits))


def inverse_rows(ours: Row, x: np.ndarray, truth: Sequence[Any], digits: int) -> Iterator[Row]:
    return _row(ours, _INVERSE, x.tolist(), [], truth, digits)


def solve_rows(
    ours: Row, x: np.ndarray, y: np.ndarray, truth: Sequence[Any], digits: int
) -> Iterator[Row]:
    return _row(ours, _SOLVE, x.tolist(), y.tolist(), truth, digits)


def exact_rows(ours: Row, x: Sequence[Any], y: Sequence[Any] = ()) -> Iterator[Row]:
    if shutil.which("gp") is not None:
        job = _SOLVE if y else _INVERSE
        name = f"PARI `{job[1].partition('(')[0]}`"
        yield Row(ours.work, name, ours.our_seconds, _seconds(job, x, y, None))
