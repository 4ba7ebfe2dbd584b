"""`x1..x4` names four symbols."""

import pytest


@pytest.mark.parametrize(
    ("short", "long"),
    [
        ("x1..x4", "x1,x2,x3,x4"),
        ("0,h_9..h_11,1", "0,h_9,h_10,h_11,1"),
        ("[θ08..θ10]", "θ08,θ09,θ10"),
    ],
)
def test_a_range_is_the_list_written_out(gvan, short, long):
    status, out, _ = gvan("det", short)
    assert (status, out) == (0, gvan("det", long)[1])


@pytest.mark.parametrize(
    ("text", "cause"),
    [("x4..x1", "is empty"), ("x1..y4", "or x1..x4"), ("x1..x99999999999", "past the limit")],
)
def test_a_bad_range_names_its_cause(gvan, text, cause):
    status, out, err = gvan("det", text)
    assert status and not out and cause in err
