import shutil
from pathlib import Path

import pytest

import flintquiver as fq
from flintquiver import Quiver, t, y
from flintquiver.engine.kinds import KINDS
from tests.closed_forms import grassmannian

TRIANGLE = Quiver.cycle(3, 4, 5)


def queries():
    """What the stored cache was filled with."""
    return [
        fq.coulomb_branch(TRIANGLE, (1, 2, 2), single_centered={(1, 1, 1): t + 1 / t, (1, 1, 2): y}),
        fq.coulomb_branch(Quiver.kronecker(2), (2, 2), generalized=True),
        fq.from_attractor(TRIANGLE, (1, 1, 1)),
        fq.wall_crossing(Quiver.kronecker(1), {(1, 0): 1, (0, 1): 1}, (-1, 1), (1, -1)),
        fq.higgs_branch(Quiver.kronecker(80), (1, 40)).euler_characteristic(),
        fq.higgs_branch([[2]], (2,), zero_potential=True),
        fq.stack_invariant(Quiver.kronecker(3), (2, 2)),
        fq.kac_polynomial(Quiver.kronecker(3), (1, 2)),
        fq.coulomb_branch(TRIANGLE, (1, 1, 1), method="literal"),
        fq.coulomb_index(TRIANGLE, None),
        fq.collinear_index(TRIANGLE, (3, 1, -4)),
        fq.scaling_index(Quiver.cycle(2, 3, 5)),
    ]


@pytest.fixture
def stored(tmp_path):
    return shutil.copytree(Path(__file__).parent / "1", tmp_path / "stored")


@pytest.mark.parametrize("source", ["folder", "export"])
def test_the_cache_opens_whole_and_is_used(stored, source):
    expected = queries()
    fq.use_cache(stored / ("cache" if source == "folder" else "new"))
    if source == "export":
        assert fq.import_cache(stored / "export.gz")[1:] == (0, 0, 0)
    entries = fq.cache_info().entries
    assert set(entries) <= set(KINDS) and len(entries) == 11
    assert queries() == expected and not fq.cache_info().misses
    assert fq.verify_cache(recompute=1000) == (entries.total(), entries.total(), (), ())


def test_the_result_file_opens_and_resumes(stored):
    assert fq.run_batch(stored / "jobs.toml", stored / "results.jsonl") == ({"ok": 3, "wall": 1}, 4)
    records = {(record["command"], record["status"]): record for record in fq.read_results(stored / "results.jsonl")}
    assert records["higgs", "ok"]["result"] == grassmannian(1, 6)
    assert records["coulomb", "ok"]["result"] == fq.coulomb_branch(
        TRIANGLE, (1, 2, 2), single_centered={(1, 1, 1): t + 1 / t}
    )
    assert records["h", "ok"]["factors"][0]["result"] == -2 / (y - 1 / y) ** 2
