"""Child processes that never outlive this one."""

from __future__ import annotations

import os
import signal
import subprocess
import sys
from contextlib import suppress

_GUARD = "import os; os.read(0, 1); os.killpg(0, 9)"


class ProcessGroup:
    """For a child and whatever it starts. Ctrl-C does not reach them, and they end with us.

    Its leader waits on a pipe from this process, and kills the group when that closes. So nothing
    is left even if we are killed. Make it, and start its child, under `ARITHMETIC_LOCK`: a fork
    in another thread would keep the half-made pipes open.
    """

    def __init__(self) -> None:
        self.guard = subprocess.Popen(
            [sys.executable, "-IS", "-c", _GUARD], stdin=subprocess.PIPE, process_group=0
        )
        self.id = self.guard.pid

    def enter(self) -> None:
        """For a forked child, which must not keep the leader's pipe open."""
        os.setpgid(0, self.id)
        assert self.guard.stdin is not None
        self.guard.stdin.close()

    def kill(self) -> None:
        with suppress(OSError):
            os.killpg(self.id, signal.SIGKILL)
        self.guard.communicate()
