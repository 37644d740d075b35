"""Each forgery is consistent: the rule in its name is all that stands between it and a verdict."""

import pytest

from tests.checker.forge.forgeries import FORGERIES, OVERLAPS
from tests.checker.lenient import lenient, verify_without


@pytest.mark.parametrize("name", FORGERIES)
def test_a_checker_without_the_rule_accepts_the_forgery(name):
    assert verify_without(OVERLAPS.get(name, name[:2]).split(), FORGERIES[name]).kind == FORGERIES[name]["kind"]


@pytest.mark.parametrize("name", FORGERIES)
def test_a_checker_without_an_unrelated_rule_does_not(name):
    with pytest.raises(lenient().Rejected):
        verify_without(["A6" if name.startswith("A5") else "A5"], FORGERIES[name])
