"""Arguments that are easy to get wrong, and what the caller is told."""

from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

from roundproof import InputError, allocate, certify, round_assignment

MARKET = [("a", "r", 5, 1), ("b", "s", 6, 1)]


def test_an_array_beside_a_labelled_frame_needs_labels():
    frame = pd.DataFrame(0.5, index=["a", "b"], columns=["u", "v"])
    with pytest.raises(InputError, match="not by position, so costs needs the same labels"):
        round_assignment(frame, np.ones((2, 2)))


def test_a_list_that_fits_either_side():
    with pytest.raises(InputError, match="a matrix of the table's shape"):
        round_assignment(np.full((2, 3), 1 / 3), [1, 2])


def test_totals_in_a_frame():
    with pytest.raises(InputError, match="'Row total' looks like totals"):
        round_assignment(pd.DataFrame([[1, 0.5, 0.5]] * 2, columns=["Row total", "u", "v"]))


@pytest.mark.parametrize("seconds", [Fraction(1), Decimal(1), np.float32(1), np.int64(1)])
def test_a_time_limit_is_any_real_number(seconds):
    assert "--time-limit=1" in allocate(MARKET, budget=2, time_limit=seconds).certificate["notes"]["options"]
    assert certify(MARKET, [("a", "r"), ("b", "s")], budget=2, time_limit=seconds).value == 5


@pytest.mark.parametrize("seconds", [Decimal("nan"), Fraction(10**400), -1, "1"])
def test_bad_time_limits(seconds):
    with pytest.raises(InputError, match="a number of seconds"):
        allocate(MARKET, budget=2, time_limit=seconds)


def test_a_float_budget_has_no_thousands():
    certificate = allocate(MARKET, budget=2.125, decimal="comma").certificate
    assert Fraction(certificate["instance"]["budget"]) == Fraction(17, 8)
    assert "--budget=2.1250" in certificate["notes"]["options"]


def test_certify_mentions_the_budget():
    with pytest.raises(InputError, match="to judge an allocation, pass --budget"):
        certify([("player", "resource", "value", "cost"), *MARKET], [("a", "r")])
