import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "quick", max_examples=60, derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.register_profile("long", max_examples=3000, deadline=None, suppress_health_check=list(HealthCheck))
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))


@pytest.fixture(scope="session")
def real_data():
    """The folder of public data sets that ROUNDPROOF_DATA names. Tests that use it are skipped without it."""
    folder = os.environ.get("ROUNDPROOF_DATA")
    if not folder:
        pytest.skip("ROUNDPROOF_DATA is not set")
    return Path(folder)
