"""What a release says of itself, and what it builds and installs on each platform."""

import re
import runpy
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement

import gvan_exact as gv

ROOT = Path(__file__).parent.parent
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))


@pytest.fixture(scope="module")
def setup():
    return runpy.run_path(str(ROOT / "setup.py"))


def test_the_citation_is_of_this_version():
    assert f"\nversion: {gv.__version__}\n" in (ROOT / "CITATION.cff").read_text("utf-8")


def test_the_description_on_an_index_has_no_link_that_leads_nowhere(setup):
    fitted = setup["for_an_index"]
    page = "![A plot](docs/a.png)\n\nSee [the\nlimits](docs/limits.md#size) of x[0](t)."
    assert fitted(page) == "See the\nlimits (`docs/limits.md`) of x[0](t)."
    assert not re.findall(r"\]\(|<img", fitted((ROOT / "README.md").read_text("utf-8")))


@pytest.mark.parametrize(
    ("platform", "has_avx2"),
    [
        ("linux-x86_64", True),
        ("win-amd64", True),
        ("macosx-10.9-x86_64", True),
        ("macosx-10.13-universal2", True),
        ("macosx-11.0-arm64", False),
        ("linux-aarch64", False),
        ("win-arm64", False),
    ],
)
def test_every_build_for_x86_has_avx2(setup, platform, has_avx2):
    assert ("-mavx2" in setup["instruction_sets"](platform).get("avx2", [])) == has_avx2


@pytest.mark.parametrize(
    ("system", "has_wheel"),
    [
        ("cpython 3.11 linux x86_64", True),
        ("cpython 3.14 darwin arm64", True),
        ("cpython 3.13 win32 AMD64", True),
        ("cpython 3.15 linux x86_64", False),
        ("pypy 3.11 linux x86_64", False),
        ("cpython 3.12 linux ppc64le", False),
        ("cpython 3.12 win32 x86", False),
        ("cpython 3.14 emscripten wasm32", False),
    ],
)
def test_mat_installs_without_h5py(system, has_wheel):
    keys = ("implementation_name", "python_version", "sys_platform", "platform_machine")
    environment = dict(zip(keys, system.split()))
    listed = map(Requirement, PROJECT["project"]["optional-dependencies"]["mat"])
    names = [r.name for r in listed if r.marker is None or r.marker.evaluate(environment)]
    assert names == ["scipy", "h5py"][: 1 + has_wheel]
