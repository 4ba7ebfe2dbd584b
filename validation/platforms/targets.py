"""For each platform, how to get its Python, run that, and build its wheel."""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from . import relay

Command = Sequence[str | Path]
_PIP_WHEEL = ["-m", "pip", "wheel", "-q", "--no-deps", "--no-build-isolation", "--no-index", "."]


def run(*command: str | Path, cwd: Path | None = None, **variables: str) -> None:
    subprocess.run(command, cwd=cwd, env=os.environ | variables, check=True)


class Linux:
    """The wheel is built by this Python, and run by a later one."""

    conda_platform, version = "linux-64", "3.14"
    conda_packages: tuple[str, ...] = ("python=3.14", "python-gil")
    tags: tuple[str, ...] = ("manylinux_2_28_x86_64", "manylinux2014_x86_64")
    abi, site_packages = "cp314", "lib/python3.14/site-packages"
    settings: tuple[str, ...] = ("avx2", "baseline")  # Of GVAN_FAST.
    policy = "manylinux_2_17_x86_64"

    def __init__(self, folder: Path) -> None:
        self.folder, self.prefix = folder, folder / "python"
        self.variables: dict[str, str] = {}

    def python(self) -> Command:
        return [self.prefix / "bin/python"]

    def gvan(self) -> Command:
        return [*self.python(), self.prefix / "bin/gvan"]

    def run(self, *arguments: str | Path, cwd: Path | None = None, **variables: str) -> None:
        run(*self.python(), *arguments, cwd=cwd, **self.variables, **variables)

    def install_python(self, requirements: Sequence[str]) -> None:
        create = ["micromamba", "create", "-qy", "-c", "conda-forge", "-p", str(self.prefix)]
        run(*create, "--platform", self.conda_platform, *self.conda_packages)
        pip = [sys.executable, "-m", "pip", "install", "-q", "--upgrade", "--no-compile"]
        pip += ["--only-binary=:all:", f"--python-version={self.version}", f"--abi={self.abi}"]
        pip += [f"--platform={tag}" for tag in self.tags]
        run(*pip, "--target", self.prefix / self.site_packages, *requirements)

    def compile(self, source: Path) -> None:
        """Leave a wheel in `source`."""
        run(sys.executable, *_PIP_WHEEL, cwd=source)

    def build(self, source: Path) -> Path:
        self.compile(source)
        repair = [
            sys.executable,
            "-m",
            "auditwheel",
            "repair",
            "--only-plat",
            "--plat",
            self.policy,
        ]
        run(*repair, *source.glob("*.whl"), "-w", source / "repaired")
        return next(source.glob("repaired/*.whl"))


class FreeThreaded(Linux):
    conda_packages = ("python=3.14", "python-freethreading")
    abi, site_packages = "cp314t", "lib/python3.14t/site-packages"

    def compile(self, source: Path) -> None:
        self.run(*_PIP_WHEEL, cwd=source)


class Aarch64(Linux):
    conda_platform, version = "linux-aarch64", "3.12"
    conda_packages = ("python=3.12", "sysroot_linux-aarch64=2.28")
    tags = ("manylinux_2_28_aarch64", "manylinux2014_aarch64")
    abi, site_packages = "cp312", "lib/python3.12/site-packages"
    settings = ("baseline",)
    policy = "auto"  # auditwheel takes no name of another processor.

    def python(self) -> Command:
        system = self.prefix / "aarch64-conda-linux-gnu/sysroot"
        return ["qemu-aarch64", "-cpu", "cortex-a72", "-L", system, *super().python()]

    def compile(self, source: Path) -> None:
        zig = f"{sys.executable} -m ziglang cc -target aarch64-linux-gnu.2.17"
        cross = {"CC": zig, "LDSHARED": f"{zig} -shared", "_PYTHON_HOST_PLATFORM": "linux-aarch64"}
        flags = f"-O2 -I{self.prefix}/include/python{self.version}"
        run(sys.executable, *_PIP_WHEEL, cwd=source, CFLAGS=flags, **cross)


class Windows(Linux):
    conda_platform, version = "win-64", "3.11"  # Later ones need more of WMI than Wine 8 has.
    conda_packages = ("python=3.11",)
    tags = ("win_amd64",)
    abi, site_packages = "cp311", "Lib/site-packages"

    def __init__(self, folder: Path) -> None:
        super().__init__(folder)
        # Microsoft's C library comes with this Python, and is used in the place of Wine's.
        self.variables = {"WINEDLLOVERRIDES": "ucrtbase=n,b", "WINEDEBUG": "-all"}
        self.variables["WINEPREFIX"] = str(folder / "wine")

    def python(self) -> Command:
        return ["wine", self.prefix / "python.exe"]

    def gvan(self) -> Command:
        return ["wine", self.prefix / "Scripts/gvan.exe"]

    def install_python(self, requirements: Sequence[str]) -> None:
        super().install_python([*requirements, "colorama"])  # pip reads the markers as on Linux.
        shutil.rmtree(self.prefix / "lib", ignore_errors=True)  # Wine could take it for Lib.
        run("wine", "winecfg", "-v", "win10", cwd=self.folder, **self.variables)

    def build(self, source: Path) -> Path:
        shutil.copy(relay.__file__, self.prefix / self.site_packages / "ziglang.py")
        (commands := source / "relay").mkdir()
        variables = os.environ | self.variables | {"ZIG_RELAY": str(commands)}
        with subprocess.Popen([*self.python(), *_PIP_WHEEL], cwd=source, env=variables) as build:
            relay.serve(commands, build)
        if build.returncode:
            raise subprocess.CalledProcessError(build.returncode, build.args)
        return next(source.glob("*.whl"))


TARGETS = {"linux": Linux, "free-threaded": FreeThreaded, "aarch64": Aarch64, "windows": Windows}
