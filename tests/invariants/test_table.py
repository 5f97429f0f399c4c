import pytest

import flintquiver as fq
from flintquiver.quivers.lattice import box
from tests.properties import mostly_nonzero, random_case


@mostly_nonzero
def test_a_table_holds_what_single_calls_give(rng):
    cycles = rng.random() < 0.5
    dsz, bound, fi = random_case(rng, cycles=cycles, cells=30)
    fi = rng.choice([fi, [rng.randint(-2, 2) for _ in fi]])
    table = fq.table(dsz, bound, fi, branch="coulomb" if cycles else rng.choice(["coulomb", "higgs"]))
    cells = list(box(bound))[1:]
    for dim in table.walls:
        with pytest.raises(fq.WallError):
            fq.coulomb_branch(dsz, dim, fi)
    assert dict(table) == {dim: fq.coulomb_branch(dsz, dim, fi) for dim in cells if dim not in table.walls}
    return any(index for dim, index in table.items() if sum(dim) > 1)


def test_each_subquiver_is_solved_once(monkeypatch):
    solved, original = [], fq.engine.subquivers.solve_subquiver
    monkeypatch.setattr(
        fq.engine.subquivers, "solve_subquiver", lambda *given: solved.append(given[0]) or original(*given)
    )
    fq.table(fq.Quiver.cycle(3, 3, 3), (2, 2, 2))
    # The 26 cells fall into 10 classes under rotation.
    assert len(solved) == len({min(cell[k:] + cell[:k] for k in range(3)) for cell in solved}) == 10


def test_a_wall_is_explained():
    table = fq.table(fq.Quiver.kronecker(2), (1, 1), (0, 0))
    assert (1, 1) not in table and repr(table).endswith("(1,1)  on a wall")
    with pytest.raises(KeyError, match="can decay"):
        table[1, 1]


def test_refusals():
    with pytest.raises(fq.OrientedCycleError):
        fq.table(fq.Quiver.cycle(3, 3, 3), (1, 1, 1), branch="higgs")
    with pytest.raises(fq.SizeLimitError):
        fq.table(fq.Quiver.kronecker(3), (10**5, 10**5))
