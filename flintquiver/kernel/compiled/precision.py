"""How far each slot of a factorization must be right, so that the wanted slots come out right up to their limits."""

from flintquiver.kernel.compiled.jit import Integers, Records, compiled
from flintquiver.kernel.compiled.job import UNBOUNDED
from flintquiver.kernel.compiled.splittings import BoxArrays, list_splittings
from flintquiver.kernel.compiled.terms import labels_of_parts


@compiled
def lower_valuations(
    box: BoxArrays, labels: Integers, slots: Integers, splittings: Records, valuations: Integers, depths: Integers
) -> None:
    """From the lowest powers of y in the seeds to bounds on those in X, for slots in rising order.

    A slot's depth is above those of all its parts, so the slots of one depth can be solved together.
    """
    for slot in slots:
        copy = slot - slot % len(box.cells)
        first_label, second_label = labels_of_parts(labels[slot], False)
        for splitting in splittings[: list_splittings(box, slot - copy, splittings)]:
            first, second = copy + splitting.first, copy + splitting.second
            has_labels = labels[first] == first_label and labels[second] == second_label
            if has_labels and max(valuations[first], valuations[second]) < UNBOUNDED:
                valuations[slot] = min(valuations[slot], splitting.twist + valuations[first] + valuations[second])
                depths[slot] = max(depths[slot], depths[first] + 1, depths[second] + 1)


@compiled
def raise_limits(
    box: BoxArrays, labels: Integers, slots: Integers, splittings: Records, valuations: Integers, limits: Integers
) -> None:
    """Pass the limit of each slot on to its parts, for slots in falling order."""
    for slot in slots:
        if limits[slot] < valuations[slot]:
            continue
        copy = slot - slot % len(box.cells)
        first_label, second_label = labels_of_parts(labels[slot], False)
        for splitting in splittings[: list_splittings(box, slot - copy, splittings)]:
            first, second = copy + splitting.first, copy + splitting.second
            has_labels = labels[first] == first_label and labels[second] == second_label
            if has_labels and max(valuations[first], valuations[second]) < UNBOUNDED:
                limits[first] = max(limits[first], limits[slot] - splitting.twist - valuations[second])
                limits[second] = max(limits[second], limits[slot] - splitting.twist - valuations[first])
