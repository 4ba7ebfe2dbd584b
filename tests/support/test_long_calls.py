"""A long call to FLINT gives the same answer from a child process, and Ctrl-C stops it."""

import os
import signal

import pytest

import gvan_exact as gv
from gvan_exact.kernels import exact
from gvan_exact.support.progress import tracking
from gvan_exact.values.long_calls import interruptibly

pytestmark = pytest.mark.skipif(not hasattr(os, "fork"), reason="it needs fork")
EVEN = gv.bases.powers([0, 2, 4])


def test_answers_and_errors_come_back_from_the_child(monkeypatch):
    def answers():
        return gv.inverse([1, 2, "1/3"], basis=EVEN), gv.det([1, 2, 5], basis=EVEN)

    expected = answers()
    monkeypatch.setattr(exact, "_LONG_CALL", 0)
    assert answers() == expected
    with pytest.raises(ZeroDivisionError):
        interruptibly(lambda: [1 / 0], "dividing")
    with pytest.raises(gv.LimitError, match="ended its process"):
        interruptibly(lambda: os._exit(1), "crashing")


@pytest.fixture
def ctrl_c_is_heard():
    """A shell starts its background jobs with Ctrl-C ignored."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def test_ctrl_c_ends_a_solve_of_minutes_and_its_child(monkeypatch, ctrl_c_is_heard):
    children, fork = [], os.fork
    monkeypatch.setattr(os, "fork", lambda: children.append(fork()) or children[-1])

    def interrupt(steps, total, label):
        if total is None:
            signal.raise_signal(signal.SIGINT)
        yield from steps

    with pytest.raises(KeyboardInterrupt), tracking(interrupt):
        gv.inverse(range(1, 151), basis=gv.bases.powers(range(0, 300, 2)))
    with pytest.raises(ProcessLookupError):
        os.kill(*children, 0)
