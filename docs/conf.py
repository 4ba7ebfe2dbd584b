"""The manual as a site: `sphinx-build -W docs docs/_build`. It needs no network."""

import sys
from pathlib import Path

import gvan_exact

sys.path.insert(0, str(Path(__file__).parent / "_extensions"))

project = "gvan_exact"
release = gvan_exact.__version__
extensions = [
    "myst_parser",
    "sphinx.ext.autodoc",
    "sphinx.ext.autosummary",
    "numpydoc",
    "sphinx_copybutton",
    "reference",
    "typesetting",
]
exclude_patterns = ["_build"]
highlight_language = "text"
smartquotes = False  # They would turn an option's two hyphens into a dash, and p' into p’.
myst_heading_anchors = 4

default_role = "code"
autodoc_typehints = "none"  # The docstrings give the types in words.
autodoc_member_order = "bysource"
autosummary_generate = False
numpydoc_show_class_members = False
add_module_names = False
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = f"{project} {release}"
html_static_path = ["_static"]
html_css_files = ["manual.css"]
html_show_copyright = False
html_copy_source = False
copybutton_exclude = ".gp, .go, .gt, .gr"  # Prompts, output and tracebacks.
