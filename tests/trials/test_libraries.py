"""The page on other libraries asks each routine the right question, and checks its own evidence."""

import re
from dataclasses import replace
from pathlib import Path

import pytest

from validation.libraries import page
from validation.libraries.measuring import StaleEntryError, audit, check_quote, measure
from validation.libraries.routine import Input, Routine, Witness
from validation.libraries.routines import GAUSS, ROUTINES, esp, gauss_weights

PAGE = Path(__file__).parents[2] / "docs" / "explanation" / "libraries.md"
PLANTED = Routine(
    "numpy.poly",
    "np.poly(x) * (1 + (n > 3) * 1e-6)",
    esp,
    Input("integers", "the integers", "x = np.arange(1.0, n + 1)", range(2, 5)),
    witness=Witness("It is monic.", "result[0]", "true = 1"),
)


@pytest.mark.parametrize("routine", ROUTINES, ids=lambda routine: routine.name)
def test_each_routine_is_right_on_its_smallest_inputs(routine):
    for given in filter(None, [routine.hard, routine.easy]):
        assert audit(routine, given, given.sizes[0]).error < 1e-13


def test_the_page_has_every_routine():
    sections = re.findall(r"^### (.*)", PAGE.read_text(encoding="utf-8"), re.MULTILINE)
    assert sorted(sections) == sorted(routine.name for routine in ROUTINES)


def test_a_planted_fault_is_found_at_its_size_and_shown():
    text = " ".join(page.text([measure(PLANTED)]).split())
    assert "first goes wrong at n = 4, with an error of 1.0e-6" in text
    assert "# 3 1.0 1.0 # 4 1.000001 1.0" in text


@pytest.mark.parametrize("true", ["true = 2", "true = result[0]"])
def test_lines_that_do_not_show_the_fault_stop_the_page(true):
    with pytest.raises(StaleEntryError, match="disagree"):
        measure(replace(PLANTED, witness=Witness("", "result[0]", true)))


def test_a_quotation_must_stand_in_the_docstring():
    check_quote(replace(PLANTED, quote="sequence of roots"))
    with pytest.raises(StaleEntryError, match="does not say"):
        check_quote(replace(PLANTED, quote="never use this"))


def test_rounded_nodes_do_not_excuse_a_table():
    call = "scipy.special.roots_legendre(n)[1] * np.r_[1 + 3e-11, np.ones(n - 1)]"
    assert audit(Routine("", call, gauss_weights, GAUSS, by_entry=True), GAUSS, 100).is_wrong
