import pytest

import flintquiver as fq
from flintquiver import OmS, Quiver, t, y
from tests.closed_forms import grassmannian, hilbert_scheme, three_kronecker_diagonal, three_kronecker_euler

both_branches = pytest.mark.parametrize("branch", [fq.higgs_branch, fq.coulomb_branch])


def test_the_papers_coulomb_example():
    dsz = [[0, 4, -4], [-4, 0, 4], [4, -4, 0]]
    assert fq.coulomb_branch(dsz, (1, 1, 1), ("1/2", "1/6", "-2/3")) == 2 + y**-2 + y**2 + OmS(1, 1, 1)


@both_branches
def test_the_papers_higgs_example(branch):
    assert branch([[0, 3], [-3, 0]], (2, 2), ("1/2", "-1/2")) == -(y**2 + 1) * (y**8 + y**4 + 1) / y**5


@both_branches
@pytest.mark.parametrize("arrows", range(1, 8))
def test_grassmannians(branch, arrows):
    for k in range(1, arrows + 2):
        assert branch(Quiver.kronecker(arrows), (1, k), (1, -1)) == grassmannian(k, arrows)
        assert branch(Quiver.kronecker(arrows), (1, k), (-1, 1)) == 0


@pytest.mark.parametrize(
    ("branch", "n"), [*((fq.higgs_branch, n) for n in (1, 2, 3, 7, 16, 30)), *((fq.coulomb_branch, n) for n in (2, 9))]
)
def test_three_kronecker_euler_characteristic(branch, n):
    assert branch(Quiver.kronecker(3), (n - 1, n)).euler_characteristic() == three_kronecker_euler(n)


@pytest.mark.parametrize("n", range(1, 7))
def test_hilbert_schemes_of_the_plane(n):
    assert fq.coulomb_branch(Quiver.cycle(3, 3, 3), (n - 1, n, n), unknown="zero") == hilbert_scheme(n)


@both_branches
def test_two_kronecker_spectrum(branch):
    for a in range(1, 6):
        for b in range(1, 6):
            expected = -1 / y - y if a == b == 1 else int(abs(a - b) == 1)
            assert branch(Quiver.kronecker(2), (a, b)) == expected


@both_branches
def test_nodes_and_disconnected_quivers(branch):
    assert [branch([[0]], (rank,)) for rank in (1, 2, 5)] == [1, 0, 0]
    assert branch([[0, 3, 0], [0, 0, 0], [0, 0, 0]], (1, 1, 1)) == 0
    assert branch(Quiver.cycle(3, 3, 3), (1, 1, 0)) == grassmannian(1, 3)


def test_five_points_on_a_line_give_the_del_pezzo_surface_of_degree_five():
    assert fq.higgs_branch(Quiver.subspace(5), (1, 1, 1, 1, 1, 2)).betti_numbers() == [1, 0, 5, 0, 1]


def test_k3_surface():
    values = {(1, 1, 1): t**-2 + 18 + t**2}
    index = fq.coulomb_branch(Quiver.cycle(4, 4, 4), (1, 1, 1), (3, 1, -4), single_centered=values)
    assert index.hodge_numbers() == [[1, 0, 1], [0, 20, 0], [1, 0, 1]]


def test_stack_invariants():
    assert fq.stack_invariant(Quiver.kronecker(4), (1, 2)) == grassmannian(2, 4)
    # On this threshold the direct sum of the two nodes is semistable, though nothing is stable.
    assert fq.stack_invariant([[0, 0], [0, 0]], (1, 1)) == 1 / (1 / y - y)
    assert fq.stack_invariant([[0, 0], [0, 0]], (1, 1), towards=(1, -1)) == 0
    # Without potential: P² × P² and a free vector bundle of rank 3 over it.
    assert fq.stack_invariant(Quiver.cycle(3, 3, 3), (1, 1, 1), (3, 1, -4)) == -(y**3) * grassmannian(1, 3) ** 2


@pytest.mark.parametrize("n", [1, 2, 6, 12, 25])
def test_three_kronecker_diagonal(n):
    assert fq.higgs_branch(Quiver.kronecker(3), (n, n)).unrefined() == three_kronecker_diagonal(n)
