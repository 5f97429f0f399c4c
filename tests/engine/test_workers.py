"""Several processes change no result."""

import os
from unittest.mock import patch

import pytest

import flintquiver as fq
from flintquiver.engine import subquivers
from flintquiver.parallel import can_fork, forked_map
from flintquiver.series import packed_count
from tests.properties import mostly_nonzero, random_case

pytestmark = pytest.mark.skipif(not can_fork(), reason="without fork, everything runs in one process")


@mostly_nonzero
def test_higgs_branch_on_two_cores(rng):
    case = random_case(rng, cells=150)
    index = fq.higgs_branch(*case)
    with patch.object(packed_count, "_WORTH_A_FORK", 0):
        assert fq.higgs_branch(*case, workers=2) == index
    return index


@pytest.mark.parametrize("dim", [(14, 15), (12, 12)])
def test_two_cores_where_carries_matter(dim, monkeypatch):
    index = fq.higgs_branch(fq.Quiver.kronecker(4), dim)
    monkeypatch.setattr(packed_count, "_WORTH_A_FORK", 0)
    assert fq.higgs_branch(fq.Quiver.kronecker(4), dim, workers=2) == index


@pytest.mark.parametrize("arrows", [(3, 3, 3), (2, 3, 4)])
def test_coulomb_branch_in_layers_fills_the_cache(arrows, tmp_path, monkeypatch):
    index = fq.coulomb_branch(fq.Quiver.cycle(*arrows), (2, 2, 4))
    monkeypatch.setattr(subquivers, "WORTH_A_FORK_SECONDS", -1)
    monkeypatch.setattr(subquivers, "PACKED_FROM_BOX", 0 if arrows[0] == 2 else 10**9)
    assert fq.coulomb_branch(fq.Quiver.cycle(*arrows), (2, 2, 4), workers=3) == index
    fq.use_cache(tmp_path)
    fq.coulomb_branch(fq.Quiver.cycle(*arrows), (2, 1, 3))
    assert fq.coulomb_branch(fq.Quiver.cycle(*arrows), (2, 2, 4), workers=2) == index
    assert fq.verify_cache(recompute=100)


def test_the_work_is_shared_and_failures_come_back():
    assert len({pid for _, pid in forked_map(lambda item: os.getpid(), range(6), 2)} - {os.getpid()}) == 2
    with pytest.raises(ZeroDivisionError):
        list(forked_map(lambda item: 1 // item, (1, 0, 2), 2))
    with pytest.raises(MemoryError):
        list(forked_map(lambda item: os.kill(os.getpid(), 9), (1, 2), 2))
    with pytest.raises(fq.InputError, match="workers"):
        fq.higgs_branch([[0]], (1,), workers=0)
