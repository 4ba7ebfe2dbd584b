"""No call leaves a warnings filter behind, or hides another thread's warnings."""

import threading
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import gvan_exact as gv
from gvan_exact.support.quiet import ignoring


def test_threads_that_leave_in_the_order_they_came_restore_the_filters():
    """That is the order in which `catch_warnings` leaves the first one's filter behind."""
    gv.det([0.0, 1.0])
    before, first = list(warnings.filters), ignoring(gv.RangeWarning)
    has_entered, may_leave = threading.Event(), threading.Event()

    def second():
        with ignoring(gv.RangeWarning):
            has_entered.set()
            may_leave.wait(60)
            gv.det([0.0, 1e200, -1e200])

    with ThreadPoolExecutor(1) as pool:
        with first:
            other = pool.submit(second)
            has_entered.wait(60)
        try:
            with pytest.raises(gv.RangeWarning):  # The suite makes it an error.
                gv.det([0.0, 1e200, -1e200])
        finally:
            may_leave.set()
        other.result()
    assert warnings.filters == before


def test_a_copy_of_the_filters_that_outlives_the_block_hides_nothing():
    with ignoring():
        copied = list(warnings.filters)
    with warnings.catch_warnings():
        warnings.filters[:] = copied
        with pytest.raises(gv.RangeWarning):
            gv.det([0.0, 1e200, -1e200])


def test_a_sweep_on_threads_leaves_the_filters_alone():
    def sweep(sizes, executor):
        gv.sweep(gv.nodes.chebyshev, sizes, ["numpy"], executor, dtype="float32")

    sweep([2], None)  # Libraries add filters of their own when they are imported.
    before = list(warnings.filters)
    with ThreadPoolExecutor(4) as pool:
        sweep(range(2, 20), pool)
    assert warnings.filters == before


def test_only_the_entry_point_and_this_helper_touch_the_filters():
    calls = ("catch_warnings", "simplefilter", "filterwarnings")
    sources = {p: p.read_text(encoding="utf-8") for p in Path(gv.__file__).parent.rglob("*.py")}
    users = {path.name for path, text in sources.items() if any(call in text for call in calls)}
    assert users == {"quiet.py", "run.py"}
