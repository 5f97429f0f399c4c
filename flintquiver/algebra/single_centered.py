"""Single-centered invariants by charge."""

from flintquiver.algebra.expression import Laurent
from flintquiver.algebra.notebook import html_note, html_table
from flintquiver.algebra.tables import Formula


class SingleCenteredValues(dict[tuple[int, ...], Laurent]):
    """A dict from charges to their Ω_S, which Jupyter shows as a table."""

    def __reduce__(self) -> tuple[object, ...]:
        # As a plain dict, the pickle also opens in release 0.2.
        return dict, (dict(self),)

    def _repr_html_(self) -> str:
        if not self:
            return html_note("No single-centered invariants.")
        return html_table((Formula("d"), Formula(r"\Omega_{\mathrm{S}}(d)")), list(self.items()))
