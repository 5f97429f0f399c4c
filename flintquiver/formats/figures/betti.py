"""The Betti numbers of an index, as bars or as dots."""

import math
from collections.abc import Callable
from typing import Any

from flintquiver.algebra.expression import Expression
from flintquiver.formats.figures.style import BLUE, RED

_MOST_NUMBERED = 25
_MOST_BARS = 60
"""More would merge into a solid area, and hide the degrees with b_p = 0."""
_MOST_DOTS = 500
"""Of each parity. More could not be told apart."""


def draw_betti_numbers(figure: Any, index: Expression) -> None:
    """A bar for each degree p with b_p ≠ 0. Past `_MOST_BARS` it is a dot, and the odd degrees have their own shape."""
    numbers = index.betti_numbers()
    axes, count = figure.add_subplot(), len(numbers) - numbers.count(0)
    # Betti numbers soon outgrow floats, so large ones are drawn by their logarithms. So are smaller ones, if a
    # bar of height 1 would be too low to see and there is no room to write its number.
    large = max(numbers, default=0) > (10**4 if count <= _MOST_NUMBERED else 200)
    height: Callable[[int], float] = math.log10 if large else float
    # The logarithm of 1 is 0, so the axis starts lower.
    bottom = -height(max(numbers)) / 15 if large else 0
    if count <= _MOST_BARS:
        degrees = [degree for degree, number in enumerate(numbers) if number]
        bars = axes.bar(degrees, [height(numbers[p]) - bottom for p in degrees], bottom=bottom, color=BLUE)
        if count <= _MOST_NUMBERED and not large:
            axes.bar_label(bars)
    else:
        for parity, name, style in (
            (0, "even", {"marker": "o", "color": BLUE}),
            (1, "odd", {"marker": "x", "color": RED}),
        ):
            degrees = _highest_degrees(numbers, parity)
            label = f"{name} $p$" if degrees else f"$b_p = 0$ for {name} $p$"
            look = style if degrees else {}
            axes.plot(degrees, [height(numbers[p]) for p in degrees], linestyle="", markersize=2.5, label=label, **look)
        axes.set_ylim(bottom, 1.1 * height(max(numbers)))
        figure.legend(loc="outside lower center", ncols=2, markerscale=2, handletextpad=0.1)
    axes.set(xlabel="degree $p$", ylabel="$b_p$")
    axes.set_title("Betti numbers" if count else "The moduli space is empty")
    axes.locator_params(integer=True)
    axes.margins(y=0.1)
    if large:
        powers = [round(tick) for tick in axes.get_yticks() if 0 <= tick <= axes.get_ylim()[1]]
        axes.set_yticks(powers, [f"$10^{{{power}}}$" if power else "$1$" for power in powers])


def _highest_degrees(numbers: list[int], parity: int) -> list[int]:
    """The degrees of this parity with b_p ≠ 0. Past `_MOST_DOTS`, only that of the highest number in each range."""
    degrees = range(parity, len(numbers), 2)
    step = math.ceil(len(degrees) / _MOST_DOTS)
    highest = (max(degrees[start : start + step], key=numbers.__getitem__) for start in range(0, len(degrees), step))
    return [degree for degree in highest if numbers[degree]]
