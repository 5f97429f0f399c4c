import pytest
from hypothesis import HealthCheck, settings

import flintquiver as fq
from tests.properties import TALLIES

settings.register_profile(
    "quick", max_examples=60, derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.register_profile("long", settings.get_profile("quick"), max_examples=2000)
settings.load_profile("quick")


@pytest.fixture(autouse=True)
def default_settings(monkeypatch):
    monkeypatch.delenv("FLINTQUIVER_MEMORY_LIMIT", raising=False)
    yield
    fq.set_memory_limit(None)
    fq.set_slow_route_limit(None)
    fq.show_progress(None)


def pytest_terminal_summary(terminalreporter, config):
    if config.getoption("hypothesis_profile") == "long":
        terminalreporter.section("property tests: cases, and those with a non-zero answer")
        for name, answers in TALLIES.items():
            terminalreporter.line(f"{len(answers):6} {sum(answers):6}  {name}")
