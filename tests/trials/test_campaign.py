"""A few seconds of the campaign, and evidence that its checks can fail."""

import functools
import inspect
from fractions import Fraction

import mpmath
import numpy as np
import pytest

import gvan_exact as gv
from validation.campaign import promises, reals
from validation.campaign.__main__ import main
from validation.campaign.case import Case
from validation.campaign.cases import JOBS, LARGE_JOBS
from validation.campaign.extensions import EXTENSIONS
from validation.campaign.rationals import Q
from validation.campaign.run import draw_case, faults


@pytest.mark.parametrize("job", JOBS)
def test_the_campaign_finds_no_fault(job, capsys):
    assert main(["--job", job, "--cases", "20"]) == 0, capsys.readouterr().out


@pytest.mark.parametrize("job", LARGE_JOBS)
def test_the_campaign_finds_no_fault_on_many_nodes(job, capsys):
    assert main(["--job", job, "--cases", "4", "--nodes", "30"]) == 0, capsys.readouterr().out


def test_large_cases_reach_a_hundred_nodes():
    assert max(len(draw_case("large_esp", 0, k)[0].arguments[0]) for k in range(50)) == 100


def test_every_answer_function_is_in_the_campaign():
    public = (getattr(gv, name) for name in gv.__all__)
    answers = {f.__name__ for f in filter(inspect.isfunction, public) if ".jobs." in f.__module__}
    assert answers == {draw_case(job, 0, k)[0].function for job in JOBS for k in range(5)}


def test_the_campaign_expects_an_error_where_the_matrix_is_singular(monkeypatch):
    case = Case("inverse", ([1, 2],), lambda: [Q.of(1) / 0])
    monkeypatch.setitem(JOBS, "planted", lambda draw: case)
    found = list(faults("planted", 0, 0))
    assert found and all("did not raise SingularError" in fault for fault in found)


def test_the_campaign_finds_a_planted_fault(monkeypatch, capsys):
    right = gv.det

    def one_ulp_off(*arguments, **options):
        value = right(*arguments, **options)
        return np.nextafter(value, 9) if isinstance(value, np.float64) else value

    monkeypatch.setattr(gv, "det", one_ulp_off)
    assert main(["--job", "det", "--cases", "5"]) == 1
    assert "is wrong in the entries [0]" in capsys.readouterr().out


@pytest.mark.parametrize("name", ["nodes", "values", "at"])
def test_the_campaign_finds_a_set_that_takes_the_first_sets_argument(name, monkeypatch, capsys):
    right = gv.interpolate

    @functools.wraps(right)
    def confused(*arguments, **options):
        if "axis" in options:
            options[name] = [options[name][0]] * len(options[name])
        return right(*arguments, **options)

    monkeypatch.setattr(gv, "interpolate", confused)
    assert main(["--job", "interpolate", "--cases", "5"]) == 1
    assert "'axis': -1" in capsys.readouterr().out


def test_the_oracles_extension_field_multiplies_as_the_aes_standard_does():
    field = next(field for field in EXTENSIONS if field.modulus == 0x11B)
    assert (field.element(0x57) * field.element(0x83)).label == 0xC1
    assert (Q.of(1) / field.element(0x53)).label == 0xCA


def test_a_long_sum_is_compared_exactly_inside_its_bracket():
    tiny = Fraction(1, 2**5000)
    compare = reals.long_sum([Fraction(1, 3), tiny, Fraction(2, 3)])
    assert [compare(1 + k * tiny) for k in range(3)] == [1, 0, -1]


@pytest.mark.parametrize(
    ("truth", "right", "wrong"),
    [
        (2**53 + 1, 2.0**53, 2.0**53 + 2),
        (2**53 + 3, 2.0**53 + 4, 2.0**53 + 2),
        (0, 0.0, -0.0),
        (Fraction(-1, 2**1080), -0.0, 0.0),
        (2**1024 - 2**970, np.inf, np.finfo(float).max),
        (2**1024 - 2**970 - 1, np.finfo(float).max, np.inf),
    ],
    ids=range(6),
)
def test_the_check_of_rounding(truth, right, wrong):
    verdicts = [promises.is_rounded("float64", value, Q.of(truth)) for value in (right, wrong)]
    assert verdicts == [True, False]


def test_the_check_of_digits():
    assert promises.has_digits(2, mpmath.mpf(101), Q.of(100))
    assert not promises.has_digits(3, mpmath.mpf(101), Q.of(100))
    assert not promises.has_digits(1, mpmath.mpf(1e-300), Q.of(0))
    assert not promises.has_digits(1, mpmath.mpf(0), Q.of(1e-300))
