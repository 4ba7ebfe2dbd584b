"""Zig for Windows does not run under Wine, so its commands go to Zig for Linux.

Windows' Python gets this file as its module `ziglang`. Wine cannot wait for a Linux process, so
each command is left in a folder, and its exit status is picked up there.
"""

from __future__ import annotations

import json
import os
import subprocess
import sys
import time
from pathlib import Path


def ask(folder: Path) -> int:
    words = [word.replace("Z:\\", "/").replace("\\", "/") for word in [os.getcwd(), *sys.argv[1:]]]
    request = folder / f"{os.getpid()}-{time.time_ns()}"
    _publish(request.with_suffix(".command"), words)
    while not request.with_suffix(".status").exists():
        time.sleep(0.2)
    return int(request.with_suffix(".status").read_text())


def serve(folder: Path, build: subprocess.Popen[bytes]) -> None:
    while build.poll() is None:
        for request in folder.glob("*.command"):
            place, *words = json.loads(request.read_text())
            request.unlink()
            status = subprocess.call([sys.executable, "-m", "ziglang", *words], cwd=place)
            _publish(request.with_suffix(".status"), status)
        time.sleep(0.2)


def _publish(path: Path, value: object) -> None:
    path.with_suffix(".draft").write_text(json.dumps(value))
    path.with_suffix(".draft").rename(path)


if __name__ == "__main__":
    sys.exit(ask(Path(os.environ["ZIG_RELAY"])))
