import pytest

from flintquiver import machine


@pytest.mark.parametrize(
    "files",
    [
        {"jobs/one/memory.max": "5000", "jobs/one/memory.high": "max"},
        {"jobs/one/memory.max": "9000", "jobs/one/memory.high": "5000"},
        {"jobs/one/memory.max": "max", "jobs/memory.high": "5000"},
        {"memory/jobs/memory.limit_in_bytes": "5000"},
    ],
)
def test_the_least_limit_of_the_control_groups_holds(tmp_path, monkeypatch, files):
    for name, text in {"cgroup": "4:memory:/jobs/one\n0::/jobs/one", **files}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{text}\n")
    monkeypatch.setattr(machine, "_PROCESS", tmp_path)
    monkeypatch.setattr(machine, "_CONTROL_GROUPS", tmp_path)
    assert machine.available_memory() == 5000
