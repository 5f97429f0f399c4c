"""Making a problem without oriented cycles smaller, by reflections at its sources and sinks.

A reflection at k reverses the arrows at k, and sends

    N_k → −N_k + Σ_j a_jk N_j,        ζ_k → −ζ_k,        ζ_j → ζ_j + a_jk ζ_k,

where a_jk counts the arrows between j and k. It maps semistable representations to semistable ones, and so keeps Ω
(Bernstein, Gelfand and Ponomarev, Russian Math. Surveys 28:2 (1973)).
"""

from flintquiver.quivers.graphs import is_connected
from flintquiver.quivers.lattice import expected_dimension, support
from flintquiver.quivers.problem import Problem
from flintquiver.quivers.quiver import Quiver

_MOST_STEPS = 10**6
"""The 2-Kronecker quiver sheds only two ranks in each reflection, so there must be an end to the effort."""


def reflected(problem: Problem) -> Problem | None:
    """A problem of no larger total rank with the same Ω, or None if Ω is plainly zero.

    The problem must lie on no wall. The result may lie on one, but its index does not jump there.
    """
    arrows, ranks, stability = problem.adjacency, list(problem.ranks), list(problem.stability)
    if expected_dimension(arrows, problem.ranks) < 0 or not is_connected(arrows):
        return None
    # For each node, the arrows to its neighbours, counted negatively where they come in.
    links = [{other: count for other, count in enumerate(row) if count} for row in problem.dsz]
    is_falling, effort = True, sum(map(len, links))
    for _ in range(_MOST_STEPS // (effort + 10) + 1):
        is_falling = False
        for node in support(tuple(ranks)):
            counts = {other: count for other, count in links[node].items() if ranks[other]}
            directions = {count > 0 for count in counts.values()}
            if len(directions) != 1:
                continue
            # A source is a quotient of every representation, and a sink is a subrepresentation.
            rank = sum(abs(count) * ranks[other] for other, count in counts.items()) - ranks[node]
            if rank < 0 or (stability[node] <= 0 if directions == {True} else stability[node] >= 0):
                return None
            if rank < ranks[node]:
                for other, count in counts.items():
                    links[node][other], links[other][node] = -count, count
                    stability[other] += abs(count) * stability[node]
                ranks[node], stability[node], is_falling = rank, -stability[node], True
        if not is_falling:
            break
    if tuple(ranks) == problem.ranks:
        return problem
    nodes = support(tuple(ranks))
    quiver = Quiver([[max(links[tail].get(head, 0), 0) for head in nodes] for tail in nodes])
    if not is_connected(quiver.adjacency):
        return None
    new_ranks, new_stability = (tuple(vector[node] for node in nodes) for vector in (ranks, stability))
    return Problem(quiver, tuple(range(len(nodes))), new_ranks, new_stability)
