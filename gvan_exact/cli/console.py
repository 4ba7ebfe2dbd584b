"""Data goes to stdout or to a file. Everything else goes to stderr."""

from __future__ import annotations

import errno
import os
import sys
from collections.abc import Mapping
from contextlib import AbstractContextManager, nullcontext, suppress

import click

from ..auditing.reporting.tables import printable
from ..support.errors import InputError
from ..support.files import is_stream, write_atomically
from ..support.progress import progress
from ..writing.writers import format_for

_QUIET_SECONDS = 0.5  # Quicker loops show no bar.


def tell(message: str) -> None:
    with suppress(OSError, AttributeError):  # With stderr closed or full, the exit status remains.
        sys.stderr.write(f"gvan: {printable(message)}\n")


def emit(content: str | bytes, path: str | None) -> None:
    if path is not None:
        write_atomically(path, content)
        return
    if sys.stdout is None:
        raise OSError(errno.EBADF, "it is closed")
    sys.stdout.flush()
    data = memoryview(content.encode() if isinstance(content, str) else content)
    while data:  # An unbuffered stream may take only a part.
        data = data[sys.stdout.buffer.write(data) :]
    sys.stdout.buffer.flush()


def choose_format(format: str | None, path: str | None, extensions: Mapping[str, str]) -> str:
    """The one that is asked for, or else the one that the output file's name implies."""
    if path is not None:
        check_writable(path)
    return format_for(path, extensions, format)


def check_writable(path: str) -> None:
    """Fail before the work and not after it."""
    if os.path.isdir(path):
        raise OSError(errno.EISDIR, os.strerror(errno.EISDIR), path)
    if not os.path.isdir(os.path.dirname(path) or "."):
        raise OSError(errno.ENOENT, "its folder does not exist", path)
    if not is_stream(path):
        _note_use(path, is_output=True)


def keep_input(file: str | int) -> None:
    """No output of this command may replace the file, given by its path or its descriptor."""
    _note_use(file, is_output=False)


def _note_use(file: str | int, is_output: bool) -> None:
    """Commands name their inputs and outputs in any order, so each is held against all before."""
    if (context := click.get_current_context(silent=True)) is None:  # In a worker process.
        return
    uses = context.meta.setdefault("gvan.files", [])
    for other, was_output in uses:
        if (is_output or was_output) and _is_same_file(file, other):
            raise InputError(
                f"two outputs would both be written to {file}; give each its own name"
                if is_output and was_output
                else f"{file if is_output else other} is an input, and the output would replace "
                "it; write to another name"
            )
    uses.append((file, is_output))


def _is_same_file(first: str | int, second: str | int) -> bool:
    try:
        return os.path.samefile(first, second)
    except OSError:  # One does not exist yet.
        return os.path.realpath(str(first)) == os.path.realpath(str(second))


def progress_bar() -> AbstractContextManager[None]:
    """On a terminal, show a bar for each loop that lasts."""
    is_terminal = sys.stderr is not None and sys.stderr.isatty()
    return progress(_QUIET_SECONDS) if is_terminal else nullcontext()
