"""All critical points of W = −Σ_{i<j} α_ij log(x_j − x_i) − Σ c_i x_i, by homotopy continuation in floating point.

With v free positions W has at most v! isolated complex critical points, and exactly that many for generic
parameters. For positive α, W is convex between collisions, and each ordering of the free positions holds one.
We follow those v! points to the wanted parameters. Having all of them, distinct, shows that none was missed.
"""

from functools import cache
from itertools import permutations
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]

_START_WEIGHT = 1e4
_MOST_STEPS = 1500
_ATTEMPTS = ((np.exp(1.1j), 0.25, 1), (np.exp(-2.0j), 0.1, 10), (np.exp(0.6j), 0.03, 30))
"""The direction of approach, the largest relative move of a gap in one step, and a factor on the margin."""


class System(NamedTuple):
    """Parameters, with a first axis that runs over systems or paths."""

    products: Array
    """α_ij for i < j, extended to a symmetric matrix."""
    fi: Array

    def select(self, rows: Array) -> "System":
        return System(self.products[rows], self.fi[rows])


def real_critical_points(target: System, free: int, margins: Array) -> list[tuple[list[tuple[Array, int]], bool]]:
    """For each system: its critical points with x_0 < x_1 < …, their Hessian signs, and whether the list is sure.

    x_0 = 0, the next `free` positions vary, and a last one, if any, stays at 1. The paths stop `margins` short of
    the target, where the parameters are still generic; special ones send some points into collisions.
    """
    found: list[tuple[list[tuple[Array, int]], bool]] = [([], False)] * len(margins)
    pending = np.arange(len(margins))
    with np.errstate(all="ignore"):
        for phase, stride, widening in _ATTEMPTS:
            ends, arrived = _track(target.select(pending), free, widening * margins[pending], phase, stride)
            for row, points, complete in zip(pending, ends, arrived, strict=True):
                solutions, sure = _land(target.select(np.array([row])), points, free)
                found[row] = solutions, bool(sure and complete and _distinct(points))
            pending = np.array([row for row in pending if not found[row][1]], dtype=int)
            if not len(pending):
                break
    return found


@cache
def _start(size: int, free: int) -> tuple[System, Array]:
    """A system with positive α, and all of its critical points."""
    noise = np.random.default_rng(0)
    upper = np.triu(noise.uniform(1, 2, (size, size)), 1)
    fi = -noise.uniform(1, 2, size) if free == size - 1 else np.zeros(size)
    system = System((upper + upper.T)[None], fi[None])
    points = np.array([(0, *order, size - 1)[:size] for order in permutations(range(1, free + 1))]) / (size - 1)
    for _ in range(200):
        # W is self-concordant, so this damping never crosses a collision.
        gradient, hessian = _derivatives(system, points, free)
        step = _solve(hessian, -gradient, size)
        points = points + step / (1 + np.sqrt(np.abs(np.sum(step[:, 1 : free + 1] * gradient, axis=1))))[:, None]
    return system, points


def _track(target: System, free: int, margins: Array, phase: complex, stride: float) -> tuple[Array, Array]:
    """Follow the critical points of target + e^u·phase·start as u falls, with a step size for each path."""
    size = target.fi.shape[1]
    start, seeds = _start(size, free)
    owner = np.repeat(np.arange(len(margins)), len(seeds))
    points = np.tile(seeds, (len(margins), 1)).astype(complex)
    goal = np.log(margins)[owner]
    here, step = np.full(len(owner), np.log(_START_WEIGHT)), np.ones(len(owner))

    def system_at(rows: Array, u: Array) -> System:
        weight, own = phase * np.exp(u), target.select(owner[rows])
        return System(own.products + weight[:, None, None] * start.products, own.fi + weight[:, None] * start.fi)

    active = np.arange(len(owner))
    for _ in range(_MOST_STEPS):
        now, u = points[active], here[active]
        _, hessian = _derivatives(system_at(active, u), now, free)
        velocity = _solve(hessian, phase * np.exp(u)[:, None] * _derivatives(start, now, free)[0], size)
        length = np.minimum(step[active], stride / (_relative(velocity, now) + 1e-9))
        u = np.maximum(u - length, goal[active])
        guess = now + velocity * (here[active] - u)[:, None]
        moved, first_error = _newton(system := system_at(active, u), guess, free)
        moved, error = _newton(system, moved, free)
        accepted = (first_error < stride / 3) & (error < first_error / 8 + 1e-7)
        points[active[accepted]], here[active[accepted]] = moved[accepted], u[accepted]
        step[active] = np.where(accepted, np.minimum(1.5 * length, 2), length / 3)
        active = active[(here[active] > goal[active]) & (step[active] > 1e-9)]
        if not len(active):
            break
    final = system_at(np.arange(len(owner)), goal)
    for _ in range(3):
        points, error = _newton(final, points, free)
    arrived = (here == goal) & (error < 1e-6)
    return points.reshape(len(margins), len(seeds), size), arrived.reshape(len(margins), -1).all(axis=1)


def _land(target: System, points: Array, free: int) -> tuple[list[tuple[Array, int]], bool]:
    """Carry the points that are near the ordered real region on to the target itself."""
    gaps = np.diff(points, axis=1)
    near = points[(np.abs(gaps.imag) < gaps.real).all(axis=1)]
    landed = near
    for _ in range(12):
        landed, error = _newton(target, landed, free)
    converged = (error < 1e-9) & (_relative(landed - near, near) < 0.5)
    gaps = np.diff(landed, axis=1)
    real = landed[converged & (np.abs(gaps.imag) < 1e-7 * gaps.real).all(axis=1)].real
    _, hessian = _derivatives(target, real, free)
    signs = np.linalg.slogdet(hessian)[0]
    # A zero mode means a continuous family, or two solutions about to merge.
    unsigned = _derivatives(System(np.abs(target.products), target.fi), real, free)[1]
    regular = np.abs(np.linalg.det(hessian)) > 1e-11 * np.abs(np.linalg.det(unsigned))
    solutions = [(point, int(sign)) for point, sign in zip(real[regular], signs[regular], strict=True)]
    return solutions, bool(converged.all() and regular.all() and _distinct(landed))


def _derivatives(system: System, points: Array, free: int) -> tuple[Array, Array]:
    """The gradient and the Hessian of W in the free positions."""
    rows = slice(1, free + 1)
    diagonal = np.arange(free)
    inverse = 1 / (points[:, rows, None] - points[:, None, :] + np.eye(points.shape[1])[rows])
    forces = system.products[:, rows] * inverse
    stiffness = forces * inverse
    hessian = -stiffness[:, :, rows]
    hessian[:, diagonal, diagonal] = stiffness.sum(axis=2)
    return -forces.sum(axis=2) - system.fi[:, rows], hessian


def _solve(hessian: Array, force: Array, size: int) -> Array:
    """hessian⁻¹·force as a move of all the positions. A singular system gives NaN."""
    move = np.zeros((len(force), size), dtype=np.result_type(hessian, force))
    try:
        move[:, 1 : force.shape[1] + 1] = np.linalg.solve(hessian, force[..., None])[..., 0]
    except np.linalg.LinAlgError:
        regular = np.abs(np.linalg.det(hessian)) > 0
        move[regular], move[~regular] = _solve(hessian[regular], force[regular], size), np.nan
    return move


def _newton(system: System, points: Array, free: int) -> tuple[Array, Array]:
    gradient, hessian = _derivatives(system, points, free)
    move = _solve(hessian, -gradient, points.shape[1])
    return points + move, _relative(move, points)


def _relative(move: Array, points: Array) -> Array:
    """The largest change in a distance between two centers, relative to that distance."""
    i, j = np.triu_indices(points.shape[-1], 1)
    change: Array = np.abs((move[..., i] - move[..., j]) / (points[..., i] - points[..., j])).max(axis=-1)
    return change


def _distinct(points: Array) -> bool:
    i, j = np.triu_indices(len(points), 1)
    return bool((_relative(points[i] - points[j], points[i]) > 1e-4).all())
