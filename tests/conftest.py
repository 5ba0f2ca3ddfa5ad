"""Keep every test away from the user's own store, and make property tests repeatable."""

import os

import pytest
from hypothesis import settings

pytest_plugins = ["tests.neo4j"]

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def _own_home(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("NEO4J_")]:
            patch.delenv(name)
        patch.setenv("REACTONS_HOME", str(tmp_path_factory.mktemp("home")))
        yield
