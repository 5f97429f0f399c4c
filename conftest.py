import pytest
from hypothesis import HealthCheck, settings

import flintquiver as fq
from flintquiver.engine import paths
from flintquiver.kernel.compiled.folder import is_compiled
from tests.properties import TALLIES

settings.register_profile(
    "quick", max_examples=60, derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.register_profile("long", settings.get_profile("quick"), max_examples=2000)
settings.load_profile("quick")


def pytest_configure(config):
    # Before the tests are shared out, so that none of them waits for the compilation or sees its notice.
    if not is_compiled():
        paths.load_kernel()


@pytest.fixture(autouse=True)
def default_settings(monkeypatch):
    monkeypatch.delenv("FLINTQUIVER_MEMORY_LIMIT", raising=False)
    # The cache would hide the computation under test. Tests of the cache turn it on, in a folder of their own.
    monkeypatch.setenv("FLINTQUIVER_CACHE", "off")
    monkeypatch.delenv("FLINTQUIVER_CACHE_SIZE", raising=False)
    # Each test starts like a new process, so that the path that a job takes does not depend on the tests before it.
    monkeypatch.setattr(paths, "state", paths.KernelState())
    yield
    fq.use_cache(None)
    fq.set_memory_limit(None)
    fq.set_slow_route_limit(None)
    fq.set_time_limit(None)
    fq.show_progress(None)


def pytest_terminal_summary(terminalreporter, config):
    if config.getoption("hypothesis_profile") == "long":
        terminalreporter.section("property tests: cases, and those with a non-zero answer")
        for name, answers in TALLIES.items():
            terminalreporter.line(f"{len(answers):6} {sum(answers):6}  {name}")


@pytest.fixture
def cache(tmp_path):
    """The folder of an empty cache that is in use. `fq.use_cache(cache)` again empties the layer in memory."""
    fq.use_cache(tmp_path / "cache")
    return tmp_path / "cache"
