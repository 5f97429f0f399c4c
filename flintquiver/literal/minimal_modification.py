"""The minimal modification of a rational function, eq. (A.1)."""

from flintquiver.algebra.ratio import Ratio


def minimal_modification(function: Ratio) -> Ratio:
    """∮ du/(2πi) (1/u − u) f(u) / ((1 − uy)(1 − u/y)) about u = 0. The denominator of f must not hold t.

    The kernel is (1 + Σ_{k>0} u^k (y^k + y^−k))/u. So the integral is f_0 + Σ_{k>0} f_{−k} (y^k + y^−k).
    """
    denominator = {power: value for power, _, value in function.denominator_rows()}
    remainder = {(y, t): value for y, t, value in function.numerator_rows() if y <= 0}
    rows = []
    # Long division by rising powers. The denominator starts with 1.
    while remainder:
        y, t = min(remainder)
        value = remainder.pop((y, t))
        rows += [(power, t, value) for power in {y, -y}]
        for power, factor in denominator.items():
            if power and y + power <= 0:
                remainder[y + power, t] = remainder.get((y + power, t), 0) - value * factor
    return Ratio.from_rows(rows)
