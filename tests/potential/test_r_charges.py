from fractions import Fraction
from itertools import permutations

import networkx
from flint import fmpz_mat

from flintquiver.potential.cycles import simple_cycles
from flintquiver.potential.r_charges import cuts, default_r_charges, misfit_cycle, normal_form
from flintquiver.quivers.graphs import edges
from tests.generic_cases import strongly_connected
from tests.properties import mostly_nonzero


def loops(arrows):
    """The edges of each simple cycle, by another library."""
    cycles = networkx.simple_cycles(networkx.DiGraph(edges(arrows)))
    return [set(zip(cycle, cycle[1:] + cycle[:1], strict=True)) for cycle in cycles]


def totals(arrows, charges):
    return [sum(charges[i][j] for i, j in loop) for loop in loops(arrows)]


@mostly_nonzero
def test_the_default_exists_if_the_linear_system_has_a_solution(rng):
    arrows = strongly_connected(rng, rng.randint(4, 6), 1)
    assert len(list(simple_cycles(arrows))) == len(loops(arrows))
    rows = [[int(edge in loop) for edge in edges(arrows)] for loop in loops(arrows)]
    default = default_r_charges(arrows)
    assert (default is not None) == (fmpz_mat(rows).rank() == fmpz_mat([[*row, 2] for row in rows]).rank())
    if default:
        assert set(totals(arrows, default)) == {2}
        assert {len(loop & set(cut)) for cut in cuts(arrows, default) for loop in loops(arrows)} == {1}
    return default


@mostly_nonzero
def test_the_normal_form_keeps_the_charges_of_cycles_and_forgets_the_gauge(rng):
    arrows = strongly_connected(rng, size := rng.randint(3, 6), 1)
    charges = [[rng.choice((0, 1, 1, 2, 3)) for _ in arrows] for _ in arrows]
    tail, head = rng.choice(edges(arrows))
    charges[tail][head] += rng.choice((0, 0, 0, -4, Fraction(1, 2)))
    gauge, moved = [Fraction(rng.randint(-20, 20), 6) for _ in arrows], [[0] * size for _ in arrows]
    for i, j in permutations(range(size), 2):
        moved[i][j] = charges[i][j] + gauge[i] - gauge[j]
    misfits = [total for total in totals(arrows, charges) if total <= 0 or total % 1]
    if misfits:
        assert misfit_cycle(arrows, moved)[1] in misfits
        return False
    assert misfit_cycle(arrows, moved) is None
    form = normal_form(arrows, moved)
    assert form == normal_form(arrows, charges)
    assert totals(arrows, form) == totals(arrows, charges)
    assert min(map(min, form)) == 0
    return True
