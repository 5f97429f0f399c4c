"""Collinear solutions, one to a row."""

from typing import Any

from flintquiver.centers.numerical import Equilibria


def draw_solutions(figure: Any, equilibria: Equilibria) -> None:
    axes = figure.add_subplot()
    solutions = equilibria.solutions
    axes.figure.set_figheight(1.6 + 0.4 * len(solutions))
    for row, (positions, _) in enumerate(solutions):
        axes.plot([0, max(positions)], [row, row], color="#bbbbbb", zorder=1)
        for center, position in enumerate(positions):
            axes.scatter(position, row, s=70, color=f"C{center}", zorder=2, label=None if row else f"center {center}")
    axes.set_yticks(range(len(solutions)), ["+" if solution.hessian_sign > 0 else "−" for solution in solutions])
    axes.set(xlabel="position", ylabel="sign of the Hessian", ylim=(len(solutions) - 0.4, -0.6))
    axes.set_title(f"{len(solutions)} collinear solutions" + ("" if equilibria.complete else ", and perhaps more"))
    axes.spines[["top", "right"]].set_visible(False)
    if solutions:
        axes.figure.legend(loc="outside right upper", frameon=False)
