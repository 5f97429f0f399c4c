import flintquiver as fq
from flintquiver import OmS, Quiver, t, y
from tests.properties import charges, mostly_nonzero, random_case


@mostly_nonzero
def test_literal_equals_fast_and_the_usual_values_give_the_usual_index(rng):
    case = random_case(rng, cycles=rng.random() < 0.5, rank=5, cells=18)
    index = fq.coulomb_branch(*case, generalized=True)
    assert fq.coulomb_branch(*case, generalized=True, method="literal") == index
    usual = fq.steps.set_nodes(fq.steps.drop_without_cycles(index, case.dsz))
    assert usual == fq.coulomb_branch(*case)
    return usual


@mostly_nonzero
def test_values_on_the_nodes_may_depend_on_y_and_t(rng):
    case = random_case(rng, cycles=rng.random() < 0.5, rank=5, cells=18)
    symbolic = fq.coulomb_branch(*case, generalized=True)
    values = {charge: rng.choice([-2, 3, t + 1 / t, y + t / y]) for charge in charges(symbolic)}
    index = symbolic.substitute(symbols=values)
    for method in ("auto", "literal"):
        assert (
            fq.coulomb_branch(*case, generalized=True, single_centered=values, unknown="zero", method=method) == index
        )
    return index


def test_a_node_with_two_states_is_two_nodes():
    doubled = fq.coulomb_branch(
        Quiver.kronecker(3), (1, 2), generalized=True, single_centered={(1, 0): 1, (0, 1): 2}, unknown="zero"
    )
    split = Quiver.complete_bipartite(1, 2, arrows=3)
    assert doubled == sum(fq.higgs_branch(split, (1, k, 2 - k)) for k in range(3))
    assert fq.check([[0]], (2,), generalized=True).results == dict.fromkeys(
        ("coulomb auto", "coulomb literal", "flow trees"), OmS(2)
    )
