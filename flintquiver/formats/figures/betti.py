"""The Betti numbers of an index, as bars."""

import math
from typing import Any

from flintquiver.algebra.expression import Expression
from flintquiver.formats.figures.style import BLUE

_MOST_NUMBERED = 25


def draw_betti_numbers(figure: Any, index: Expression) -> None:
    """A bar for each degree p with b_p ≠ 0."""
    numbers = index.betti_numbers()
    axes = figure.add_subplot()
    degrees = [degree for degree, count in enumerate(numbers) if count]
    # Betti numbers soon outgrow floats, so large ones are drawn by their logarithms. So are smaller ones, if a
    # bar of height 1 would be too low to see and there is no room to write its number.
    large = max(numbers, default=0) > (10**4 if len(degrees) <= _MOST_NUMBERED else 200)
    tops = [math.log10(numbers[degree]) if large else numbers[degree] for degree in degrees]
    # The logarithm of 1 is 0, so those bars start lower.
    bottom = -max(tops) / 15 if large else 0
    bars = axes.bar(
        degrees, [top - bottom for top in tops], bottom=bottom, width=2 if len(degrees) > 60 else 0.8, color=BLUE
    )
    if len(degrees) <= _MOST_NUMBERED and not large:
        axes.bar_label(bars)
    axes.set(xlabel="degree $p$", ylabel="$b_p$")
    axes.set_title("Betti numbers" if degrees else "The moduli space is empty")
    axes.locator_params(integer=True)
    axes.margins(y=0.1)
    if large:
        powers = [round(tick) for tick in axes.get_yticks() if 0 <= tick <= axes.get_ylim()[1]]
        axes.set_yticks(powers, [f"$10^{{{power}}}$" if power else "$1$" for power in powers])
