"""The page: the choices first, then the measurements that they follow from."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from ..paper.markdown import sci, table
from ..paper.page import machine, wrapped
from .kinds import KINDS
from .measuring import ANY, AS_ACCURATE, ENOUGH, SIZES, TIMED_SIZES, Errors, Measured, choice

COLUMNS = 3  # Of advice, in one table.
USELESS = 0.1  # An error at which not one digit is right.


def text(results: Sequence[Measured]) -> str:
    return "\n\n".join(map(wrapped, _blocks(results))) + "\n"


def _blocks(results: Sequence[Measured]) -> Iterator[str]:
    yield "# Choosing a float64 method"
    yield (
        "If you can call this library, call the proved function: `gv.inverse`, `gv.solve` and the "
        "others are correctly rounded on every kind of nodes. This page is for choosing an "
        "algorithm to write yourself. The [methods](../how-to/methods.md) are named "
        "`method/esp+order`."
    )
    yield "## What to use"
    yield (
        f"Each cell has the fastest method whose true error is within {AS_ACCURATE} times the "
        f"least or below {AS_ACCURATE * ENOUGH:g}, and that error. *Every entry* is for when the "
        "small entries matter too. *None* means that no method gets one digit at every size "
        f"up to N = {max(SIZES)}."
    )
    columns = [(title, r, errors) for r in results for title, errors in _measures(r)]
    kinds = [*(kind.name for kind in KINDS), ANY]
    for part in (columns[k : k + COLUMNS] for k in range(0, len(columns), COLUMNS)):
        yield table(
            ["Nodes", *(title for title, _, _ in part)],
            ([kind, *(_advice(r, errors, kind) for _, r, errors in part)] for kind in kinds),
        )
    yield "## How it is measured"
    yield table(["Nodes", "Meaning"], ([kind.name, kind.meaning] for kind in KINDS))
    yield (
        "An error is ‖X − truth‖ / ‖truth‖ in the Frobenius norm, against the proved answer for "
        "the same doubles; under *every entry* it is the largest relative error of an entry that "
        f"is not 0. Each is the worst of N = {', '.join(map(str, SIZES))}. A dash is an overflow "
        "or a refusal. The choice is in bold. These are samples and no bounds: run `gv.audit` on "
        "your own nodes."
    )
    yield (
        "Times are the least CPU time of repeated calls on Chebyshev nodes, input checks included. "
        "They are those of NumPy kernels, in which the interpreter's overhead is much of the time; "
        f"[Methods](../how-to/methods.md) has the operation counts. Measured with {machine()}. "
        "`python -m validation.choosing` writes this page; change `validation/choosing/`, not "
        "this file."
    )
    for result in results:
        yield f"## {result.job.title}"
        yield result.job.setting
        yield _errors(result, result.normwise, with_times=True)
        if result.job.also_by_entry:
            yield "Every entry:"
            yield _errors(result, result.by_entry, with_times=False)


def _measures(result: Measured) -> Iterator[tuple[str, Errors]]:
    yield result.job.title, result.normwise
    if result.job.also_by_entry:
        yield f"{result.job.title}, every entry", result.by_entry


def _advice(result: Measured, errors: Errors, kind: str) -> str:
    method = choice(errors[kind], result.seconds)
    if min(errors[kind].values()) >= USELESS:
        return "none"
    return f"`{method}` {_figure(errors[kind][method])}"


def _errors(result: Measured, errors: Errors, with_times: bool) -> str:
    def cell(kind: str, method: str) -> str:
        is_chosen = _advice(result, errors, kind).startswith(f"`{method}`")
        return (
            f"**{_figure(errors[kind][method])}**" if is_chosen else _figure(errors[kind][method])
        )

    kinds = [kind.name for kind in KINDS]
    header = ["Method", *kinds]
    rows = [[f"`{m}`", *(cell(kind, m) for kind in kinds)] for m in result.job.methods]
    if with_times:
        header += [f"ms, N = {n}" for n in TIMED_SIZES]
        rows.append([f"`gv.{result.job.proved.__name__}`, proved", *["rounded"] * len(kinds)])
        for row, seconds in zip(rows, [*result.seconds.values(), result.proved_seconds]):
            row += [f"{float(f'{1000 * s:.2g}'):g}" for s in seconds]
    return table(header, rows)


def _figure(error: float) -> str:
    return sci(error, 1) if math.isfinite(error) else "–"
