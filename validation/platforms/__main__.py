"""Build a platform's wheel from the sdist, install it in that platform's Python, and check that it
gives the bits that this machine gives with the fast tier off."""

from __future__ import annotations

import argparse
import itertools
import os
import pickle
import shutil
import subprocess
import sys
import tomllib
from collections.abc import Sequence
from pathlib import Path
from zipfile import ZipFile

from ..campaign.case import Case
from ..same_bits import cases
from .targets import TARGETS, Linux, run

_PROJECT = Path(__file__).parents[2]
_EXTENSIONS = 2
_ANSWERS = ["-m", "validation.platforms.answers"]
_AUDIT = ["audit", "roots:50", "--method", "closed-form/balanced", "--max-error", "1e-14"]
# Those that start no process, which qemu could not.
_TESTS = [f"tests/kernels/test_{name}.py" for name in ("words", "word_bounds", "dense_bounds")]


def unpacked(sdist: Path, folder: Path) -> Path:
    shutil.rmtree(folder, ignore_errors=True)
    shutil.unpack_archive(sdist, folder)
    return next(folder.iterdir())


def install(target: Linux, sdist: Path) -> Path:
    """Returns a copy of the sources in which only the installed package can be imported."""
    source = unpacked(sdist, target.folder / "source")
    if not (ready := target.folder / "ready").exists():
        project = tomllib.loads((source / "pyproject.toml").read_text("utf-8"))["project"]
        tools = ["pip", "setuptools", "pytest", "hypothesis"]
        target.install_python([*project["dependencies"], *tools])
        ready.touch()
    wheel = target.build(source)
    print(wheel, flush=True)
    with ZipFile(wheel) as archive:  # A failed compilation would still give a wheel.
        if sum(name.endswith((".so", ".pyd")) for name in archive.namelist()) != _EXTENSIONS:
            sys.exit("the wheel lacks a C extension")
    options = ["-q", "--no-deps", "--no-index", "--no-compile", "--force-reinstall"]
    target.run("-m", "pip", "install", *options, wheel.relative_to(source), cwd=source)
    shutil.rmtree(source / "gvan_exact")
    return source


def count_differences(target: Linux, source: Path, drawn: Sequence[Case], work: Path) -> int:
    expected, total = (work / "expected").read_text().split("\n"), 0
    for setting in target.settings:
        variables = os.environ | target.variables | {"GVAN_FAST": setting}
        said = subprocess.check_output([*target.gvan(), "--version"], env=variables, text=True)
        if f"fast tier: on ({setting})" not in said:
            sys.exit(f"the fast tier should be on, with {setting}, but the wheel says:\n{said}")
        target.run(*_ANSWERS, work / "cases", source / setting, cwd=source, GVAN_FAST=setting)
        found = (source / setting).read_text().split("\n")
        different = [drawn[k] for k, bits in enumerate(expected) if bits != found[k]]
        for case in different:
            print(f"gv.{case.function}(*{case.arguments}, **{case.options})")
        print(f"{target.folder.name}, {setting}: {len(different)} of {len(drawn):,} cases differ")
        total += len(different)
    return total


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m validation.platforms", description=__doc__)
    parser.add_argument("targets", nargs="+", choices=TARGETS)
    parser.add_argument("--work", type=Path, required=True, help="a folder, kept for the next run")
    parser.add_argument("--cases", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--tests", action="store_true", help="also run the C extension's tests")
    options = parser.parse_args(arguments)
    work, different = options.work.resolve(), 0
    work.mkdir(parents=True, exist_ok=True)
    os.environ.pop("PYTHONPATH", None)  # It might lead another Python to the checkout.
    drawn = list(itertools.islice(cases(options.seed), options.cases))
    (work / "cases").write_bytes(pickle.dumps(drawn))
    try:
        run(
            sys.executable,
            *_ANSWERS,
            work / "cases",
            work / "expected",
            cwd=_PROJECT,
            GVAN_FAST="0",
        )
        run(sys.executable, "-m", "build", "-q", "--sdist", "--no-isolation", "-o", work, _PROJECT)
        sdist = max(work.glob("*.tar.gz"), key=os.path.getmtime)
        for name in options.targets:
            source = install(target := TARGETS[name](work / name), sdist)
            run(*target.gvan(), *_AUDIT, cwd=source, **target.variables)
            different += count_differences(target, source, drawn, work)
            if options.tests:
                target.run("-m", "pytest", "-q", *_TESTS, cwd=source)
    except (subprocess.CalledProcessError, FileNotFoundError) as error:
        parser.exit(2, f"{error}\n")
    return int(different > 0)


if __name__ == "__main__":
    sys.exit(main())
