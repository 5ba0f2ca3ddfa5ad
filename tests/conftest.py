"""Keep every test away from the user's own store, and make property tests repeatable."""

import os
import signal

import pytest
from hypothesis import settings

pytest_plugins = ["tests.neo4j"]

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")

# A shell's background job ignores Ctrl-C, and passes that on. The tests that press it would wait for ever.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session", autouse=True)
def _own_home(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("NEO4J_")]:
            patch.delenv(name)
        patch.setenv("REACTONS_HOME", str(tmp_path_factory.mktemp("home")))
        yield
