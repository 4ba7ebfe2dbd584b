"""Ignoring warnings in one thread, and leaving the process's filters as they were."""

from __future__ import annotations

import re
import sys
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any


class _ThreadPattern(threading.local):
    """Stands for a filter's pattern, and matches no message unless a thread says otherwise."""

    pattern = "(?!)"
    match = re.compile(pattern).match


@contextmanager
def ignoring(category: type[Warning] = Warning, module: str = "") -> Iterator[None]:
    """`catch_warnings` puts back the whole list that it found, with whatever another thread had
    in it at that moment. This adds one filter and takes that one out."""
    if getattr(sys.flags, "context_aware_warnings", False):  # Each thread has its own list.
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", category=category, module=module)
            yield
        return
    message: Any = _ThreadPattern()
    entry = ("ignore", message, category, re.compile(module), 0)
    filters: Any = warnings.filters
    try:
        message.match = re.compile("").match
        filters.insert(0, entry)
        yield
    finally:
        vars(message).clear()  # Other code may have copied the list.
        with suppress(ValueError):
            filters.remove(entry)
