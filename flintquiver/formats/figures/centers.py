"""Collinear or scaling solutions, one to a row."""

from typing import Any

from flintquiver.centers.numerical import Equilibria
from flintquiver.formats.figures.style import BLUE, GREY, INK, MARKERS, RED


def draw_solutions(figure: Any, equilibria: Equilibria) -> None:
    """Each center has a shape of its own, so that the picture needs no colour."""
    axes, solutions = figure.add_subplot(), equilibria.solutions
    figure.set_figheight(1.8 + 0.35 * len(solutions))
    for row, (positions, _) in enumerate(solutions):
        axes.plot([0, max(positions)], [row, row], color=GREY, linewidth=0.8, zorder=1)
        for center, position in enumerate(positions):
            # Open shapes show each other where centers are close.
            look = {"marker": MARKERS[center], "facecolor": "none", "edgecolor": (INK, BLUE, RED)[center % 3]}
            axes.scatter(position, row, s=70, linewidth=1.2, zorder=2, label=None if row else str(center), **look)
    axes.set_yticks(range(len(solutions)), ["$+$" if solution.hessian_sign > 0 else "$-$" for solution in solutions])
    axes.set(xlabel="position", ylabel="Hessian sign", ylim=(max(len(solutions), 1) - 0.4, -0.6))
    count = f"{len(solutions) or 'No'} {equilibria._kind} solution{'s' * (len(solutions) != 1)}"
    axes.set_title(count if equilibria.complete else f"{count} found; there may be more")
    if solutions:
        figure.legend(loc="outside lower center", ncols=len(MARKERS), title="center", handletextpad=0.1)
        figure.set_figheight(figure.get_figheight() + 0.4)
