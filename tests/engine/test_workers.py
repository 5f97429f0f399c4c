"""Several processes change no result."""

import os
from unittest.mock import patch

import pytest

import flintquiver as fq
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


def test_the_work_is_shared_and_failures_come_back():
    assert len({pid for _, pid in forked_map(lambda item: os.getpid(), range(6), 2)} - {os.getpid()}) == 2
    with pytest.raises(ZeroDivisionError):
        list(forked_map(lambda item: 1 // item, (1, 0, 2), 2))
    with pytest.raises(MemoryError):
        list(forked_map(lambda item: os.kill(os.getpid(), 9), (1, 2), 2))
    with pytest.raises(fq.InputError, match="workers"):
        fq.higgs_branch([[0]], (1,), workers=0)
