"""The manual's commands print what it says. Its Python examples run as doctests."""

import re
import runpy
import shlex
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
import scipy.io

import gvan_exact as gv
from gvan_exact.support.limits import DEFAULTS

ROOT = Path(__file__).resolve().parent.parent
PAGES = {
    path: path.read_text(encoding="utf-8")
    for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
}
FOR_DEVELOPERS = ("architecture", "testing")
EXAMPLES = [
    example
    for text in PAGES.values()
    for example in re.findall(r"^\$ gvan (.*)\n((?:(?!\$ |```).*\n)*)", text, re.MULTILINE)
]
SHOWN_WITHOUT_OUTPUT = [
    command for text in PAGES.values() for command in re.findall(r"^gvan (.*)", text, re.MULTILINE)
]


@pytest.mark.parametrize(("command", "shown"), EXAMPLES, ids=[command for command, _ in EXAMPLES])
def test_commands(gvan, command, shown):
    status, out, err = gvan(*shlex.split(command))
    if command.startswith("audit"):  # Rounding errors and times differ between machines.
        out, shown = (re.sub(r"(?<= )\d\S*", "#", text) for text in (out, shown))
    assert (status, (out + err).split()) == (0, shown.split())


def test_the_readme_opens_with_numpy_wrong_and_us_right(tmp_path, capsys):
    code = re.search(r"```python\n(.*?)```", PAGES[ROOT / "README.md"], re.DOTALL)[1]
    (tmp_path / "opening.py").write_text(code)
    runpy.run_path(str(tmp_path / "opening.py"))
    out, err = capsys.readouterr()
    theirs, ours = (np.array(line.strip("[]").split(), float) for line in out.splitlines())
    assert ours.tolist() == [30, -435, 4060] and "# 30, -435, 4060" in code
    assert np.abs(theirs / ours - 1).max() > 0.1 and not err


@pytest.fixture
def users_files(gvan):
    """What the manual's commands suppose that the reader has. All of it is right."""
    x = np.array([1.0, 2.0, 4.0])
    scipy.io.savemat("data.mat", {"x": x, "W": gv.inverse(x)})
    np.savetxt("points.csv", [[k, np.sin(k)] for k in range(9)], delimiter=",")
    np.savetxt("w.txt", gv.quadrature_weights(gv.nodes.gauss_legendre(100), -1, 1, to="float64"))
    Path("mine.py").write_text("from gvan_exact import inverse as invert\n")
    page = PAGES[ROOT / "docs" / "how-to" / "programs.md"]
    for name, source in re.findall(r"Save this as `(.*?)`.*?```\w+\n(.*?)```", page, re.DOTALL):
        Path(name).write_text(source)


@pytest.mark.parametrize("command", SHOWN_WITHOUT_OUTPUT)
def test_commands_on_the_readers_files(gvan, users_files, command):
    for word, tool in [("octave", "octave"), ("./solve", "cc")]:
        if word in command and not shutil.which(tool):
            pytest.skip(f"needs {tool}")
    if "./solve" in command:
        subprocess.run(["cc", "-O2", "-o", "solve", "solve.c"], check=True)
    status, out, err = gvan(*shlex.split(command))
    found_a_fault = command.startswith("stress") and "The worst case" in out
    assert status == found_a_fault and "error:" not in err


def test_links_lead_from_the_index_to_every_page():
    """The site's sidebar takes in every page, but a reader of the Markdown has only the links."""
    reached = [ROOT / "docs" / "index.md"]
    for page in reached:
        links = re.findall(r"\]\(([\w./-]+\.md)", PAGES[page])
        reached += {(page.parent / link).resolve() for link in links} - set(reached)
    assert set(PAGES) - set(reached) <= {ROOT / "README.md"}


def test_links_lead_somewhere():
    links = [
        (path, link)
        for path, text in PAGES.items()
        for link in re.findall(r"\]\(([\w./-]+\.\w+)", text)
    ]
    assert links and [link for path, link in links if not (path.parent / link).exists()] == []


def is_documented(module, name, pages):
    """As `nodes.name`, or as code on a page about that module. A word in prose does not count."""
    as_code, about = rf"`{name}[`(]", "gv." if module == "gv" else f"gv.{module}"
    return any(
        re.search(rf"\b{module}\.{name}\b", text) or (about in text and re.search(as_code, text))
        for text in pages
    )


def test_a_word_in_prose_or_a_namesake_documents_nothing():
    page = "The zeros of `gv.bases.legendre` or `hermite`."
    assert is_documented("bases", "legendre", [page]) and is_documented("bases", "hermite", [page])
    assert not any(is_documented("nodes", name, [page]) for name in ("legendre", "hermite"))
    assert not is_documented("gv", "zeros", [page])


@pytest.mark.parametrize("module", ["gv", "methods", "nodes", "bases", "testing"])
def test_every_public_name_is_documented(module):
    for_users = [text for path, text in PAGES.items() if path.stem not in FOR_DEVELOPERS]
    names = getattr(gv, module, gv).__all__
    assert [name for name in names if not is_documented(module, name, for_users)] == []


def test_every_limit_is_documented():
    manual = "\n".join(PAGES.values())
    assert [
        name for name, value in DEFAULTS.items() if f"| `{name}` | {value:,} |" not in manual
    ] == []
