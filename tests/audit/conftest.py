import pytest

from tests.audit.cases import make_all


@pytest.fixture(scope="session")
def cases(tmp_path_factory):
    """One decision of each kind. Tests leave their files as they are."""
    return make_all(tmp_path_factory.mktemp("cases"))
