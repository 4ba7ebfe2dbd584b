"""The pool of `--jobs`."""

from unittest.mock import MagicMock

import pytest

from gvan_exact.cli import workers


@pytest.mark.parametrize(("system", "started"), [("win32", 61), ("linux", 100)])
def test_windows_gets_no_more_workers_than_it_allows(monkeypatch, system, started):
    monkeypatch.setattr(workers, "_Pool", pool := MagicMock())
    monkeypatch.setattr(workers, "sys", MagicMock(platform=system))
    with workers.workers(100) as executor:
        assert pool.call_args.args[0] == executor.submit.call_count == started
