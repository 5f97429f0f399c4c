"""The Betti numbers of an index, as bars."""

import math
from typing import Any

from flintquiver.algebra.expression import Expression
from flintquiver.formats.figures.style import BLUE

_MOST_NUMBERED = 25
_MOST_BARS = 500
"""More could not be told apart, and each takes a millisecond or two."""


def draw_betti_numbers(figure: Any, index: Expression) -> None:
    """A bar for each degree p with b_p ≠ 0. Past `_MOST_BARS`, one stands for a range of degrees, at their highest."""
    numbers = index.betti_numbers()
    axes = figure.add_subplot()
    step = 1 if len(numbers) - numbers.count(0) <= _MOST_BARS else 2 * math.ceil(len(numbers) / (2 * _MOST_BARS))
    if step == 1:
        heights = {float(degree): count for degree, count in enumerate(numbers) if count}
    else:
        ranges = ((start + step / 2 - 1, max(numbers[start : start + step])) for start in range(0, len(numbers), step))
        heights = {middle: count for middle, count in ranges if count}
    degrees = list(heights)
    # Betti numbers soon outgrow floats, so large ones are drawn by their logarithms. So are smaller ones, if a
    # bar of height 1 would be too low to see and there is no room to write its number.
    large = max(numbers, default=0) > (10**4 if len(degrees) <= _MOST_NUMBERED else 200)
    tops = [math.log10(count) if large else count for count in heights.values()]
    # The logarithm of 1 is 0, so those bars start lower.
    bottom = -max(tops) / 15 if large else 0
    width = max(2, step) if len(degrees) > 60 or step > 1 else 0.8
    # Smoothing the edges of bars that touch would leave seams between them.
    bars = axes.bar(
        degrees, [top - bottom for top in tops], bottom=bottom, width=width, color=BLUE, antialiased=step == 1
    )
    if len(degrees) <= _MOST_NUMBERED and step == 1 and not large:
        axes.bar_label(bars)
    axes.set(xlabel="degree $p$", ylabel="$b_p$")
    axes.set_title("Betti numbers" if degrees else "The moduli space is empty")
    axes.locator_params(integer=True)
    axes.margins(y=0.1)
    if large:
        powers = [round(tick) for tick in axes.get_yticks() if 0 <= tick <= axes.get_ylim()[1]]
        axes.set_yticks(powers, [f"$10^{{{power}}}$" if power else "$1$" for power in powers])
