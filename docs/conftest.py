"""The manual's examples run in an empty folder, so that they may save files."""

import pytest

collect_ignore = ["conf.py", "_extensions", "_build"]


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "agg")
