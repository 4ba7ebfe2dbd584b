"""Telling the error of a method from that of a text file with too few digits."""

from __future__ import annotations

from collections.abc import Mapping

from ..auditing.reporting.report import Report

FULL_DIGITS = 17  # What a decimal needs to name one double.
_TYPED_DIGITS = 4  # Input this short was typed. MATLAB's `csvwrite` cuts numbers off at 5.


def excuses(
    report: Report, saved: Mapping[str, int | None], inputs: Mapping[str, int | None]
) -> dict[str, str]:
    """A note for each saved result whose error may be the fault of its files alone.

    Both mappings give the digits of text: by candidate, and for the `nodes` and `values`.
    """
    notes = {}
    for name, digits in saved.items():
        m = report[name]
        if m.failure or m.max_ulps == 0:
            continue
        causes = {}
        if digits is not None and digits < FULL_DIGITS:
            causes[f"the result has only {digits} digits"] = 5 * 10.0**-digits
        for role in ("nodes", "values"):
            if _TYPED_DIGITS < (count := inputs.get(role) or 0) < FULL_DIGITS:
                shift = (report.condition or 0) * 5 * 10.0**-count
                causes[f"the {role} have only {count} digits"] = shift
        if causes and m.error <= (allowance := 4 * sum(causes.values())) and m.error < 0.1:
            notes[name] = (
                f"too few digits to judge a float64 method: {' and '.join(causes)}, which alone "
                f"can cause an error of {allowance:.0e}. Save with {FULL_DIGITS} digits (-ascii "
                "-double in Octave), or as .mat or .npy."
            )
    return notes
