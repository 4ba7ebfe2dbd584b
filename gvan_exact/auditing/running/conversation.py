"""Sending lines to a program, and waiting for its answers.

Threads serve the pipes, since Windows cannot poll one.
"""

from __future__ import annotations

import math
import queue
import subprocess
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from ...support.errors import InputError, brief
from ...support.limits import limit
from ...support.processes import ProcessGroup
from ...values.precision import ARITHMETIC_LOCK
from ..measuring.results import FailureError
from .isolation import IS_POSIX, crash, hang, wait_for

_PATIENCE = 0.5  # Seconds for a first answer, before the program is shown the end of its input.
_LAST_MOMENT = 1.0  # Seconds for a program that has closed its output to exit.
_COMPLAINT_BYTES = 1000


class Conversation:
    """A program serves line after line if it can, and is otherwise started for each.

    Many answer only at the end of their input, because they read all of it or never flush. So the
    input of a program that has not yet answered without that is closed after a while. If it needs
    that twice, the second time with twice as long to start, it is closed at once from then on.
    """

    def __init__(self, command: Sequence[str], timeout: float, once: bool) -> None:
        self.command, self.timeout = command, timeout
        self._patience = 0.0 if once else _PATIENCE
        self._process: _Process | None = None

    def ask(self, line: bytes) -> tuple[bytes, float | None]:
        """The answer, and its seconds unless they were spent on waiting in vain."""
        if self._process is not None and self._process.output.strip():
            self._patience = 0.0  # It says more than it is asked, which must not pass for answers.
        if not self._patience:
            self.close()
        start, has_served = time.perf_counter(), self._process is not None
        process = self._process = self._process or _Process(self.command)
        process.input.put(line)
        patience = min(self._patience, self.timeout)
        is_prompt = wait_for(process.has_spoken, patience)
        if not is_prompt and self._patience < math.inf:
            process.input.put(b"")
            wait_for(process.has_spoken, self.timeout)
        if not process.has_spoken(0):
            self.close()
            raise hang(self.timeout)
        answer, seconds = process.take_line(), time.perf_counter() - start
        if not answer and has_served:  # It exits after each line, or else it will crash again.
            self.close()
            return self.ask(line)
        if not answer:
            with suppress(subprocess.TimeoutExpired):
                process.popen.wait(_LAST_MOMENT)
            code = process.popen.returncode or 0
            self.close()
            raise crash(
                code, brief(" ".join(process.complaint.decode(errors="replace").split()), 200)
            )
        if is_prompt:
            self._patience = math.inf
        else:
            self._patience = 2 * seconds if self._patience == _PATIENCE else 0.0
            self.close()
        return answer, seconds if is_prompt or not patience else None

    def close(self) -> None:
        process, self._process = self._process, None
        if process is not None:
            process.kill()


class _Process:
    def __init__(self, command: Sequence[str]) -> None:
        self.input: queue.SimpleQueue[bytes] = queue.SimpleQueue()  # Empty bytes close it.
        self.output, self.complaint = bytearray(), b""
        self._most, self._has_ended, self._news = limit("file_bytes"), False, threading.Condition()
        pipes: dict[str, Any] = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        with ARITHMETIC_LOCK:
            self._group = group = ProcessGroup() if IS_POSIX else None
            leader = group.id if group else None
            try:
                self.popen = subprocess.Popen(command, process_group=leader, **pipes)
            except (OSError, ValueError) as error:
                if group:
                    group.kill()
                raise InputError(f"{command[0]} cannot be started: {error}") from None
        streams = (self.popen.stdin, self.popen.stdout, self.popen.stderr)
        self._threads = [
            threading.Thread(target=serve, args=[stream], daemon=True)
            for serve, stream in zip((self._write, self._read, self._read_errors), streams)
        ]
        for thread in self._threads:
            thread.start()

    def _write(self, stream: Any) -> None:
        with suppress(OSError), stream:
            for line in iter(self.input.get, b""):
                stream.write(line)
                stream.flush()

    def _read(self, stream: Any) -> None:
        with stream:
            while not self._has_ended:
                chunk = stream.read1()
                with self._news:
                    self.output += chunk if self.output else chunk.lstrip()
                    self._has_ended = not chunk or len(self.output) > self._most
                    if self._has_ended or b"\n" in chunk:
                        self._news.notify()

    def _read_errors(self, stream: Any) -> None:
        with stream:
            for chunk in iter(stream.read1, b""):
                self.complaint = (self.complaint + chunk)[-_COMPLAINT_BYTES:]

    def has_spoken(self, seconds: float) -> bool:
        with self._news:
            return self._news.wait_for(lambda: self._has_ended or b"\n" in self.output, seconds)

    def take_line(self) -> bytes:
        """Empty if the output has ended."""
        with self._news:
            line, _, rest = self.output.partition(b"\n")
            self.output = rest.lstrip()
        if len(line) > self._most:
            raise FailureError("unreadable: its line is longer than the limit file_bytes")
        return bytes(line)

    def kill(self) -> None:
        if self._group:
            self._group.kill()
        elif self.popen.poll() is None:
            tree = ["taskkill", "/F", "/T", "/PID", str(self.popen.pid)]
            subprocess.run(tree, capture_output=True, check=False)
        self.popen.kill()
        self.popen.wait()
        self.input.put(b"")
        for thread in self._threads:
            thread.join(_LAST_MOMENT)
