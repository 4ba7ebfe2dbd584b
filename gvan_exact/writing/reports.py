"""The formats of audits, sweeps and stress tests, which write themselves."""

from __future__ import annotations

from ..support.errors import check_choice

EXPORTS = {
    "table": "__str__",
    "json": "to_json",
    "csv": "to_csv",
    "markdown": "to_markdown",
    "latex": "to_latex",
    "html": "_repr_html_",
}
EXTENSIONS = {
    ".txt": "table",
    ".json": "json",
    ".csv": "csv",
    ".md": "markdown",
    ".tex": "latex",
    ".html": "html",
}


def is_report(result: object) -> bool:
    return type(result).__module__.startswith("gvan_exact.auditing.") and hasattr(result, "to_json")


def report_text(result: object, format: str) -> str:
    offered = [name for name, method in EXPORTS.items() if hasattr(result, method)]
    text: str = getattr(result, EXPORTS[check_choice("format", format, offered)])()
    return text.rstrip("\n") + "\n"
