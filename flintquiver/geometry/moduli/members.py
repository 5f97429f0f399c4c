"""The members of a moduli space as plans, and which of them a cut leaves."""

from typing import Any

from flintquiver.algebra.numbers import printable
from flintquiver.errors import ReadoutError
from flintquiver.geometry.moduli.arguments import Cut
from flintquiver.geometry.moduli.integrals import Integrals
from flintquiver.geometry.moduli.structure import Structure
from flintquiver.quivers.problem import Problem
from flintquiver.routes.plan import Plan
from flintquiver.wording import Message, option_name


class Members:
    """All the plans for one moduli space. They share what has been computed."""

    def __init__(self, problem: Problem, cut: Cut, method: str) -> None:
        self.problem, self.cut = problem, cut
        self.integrals = Integrals(problem, cut, method)

    @property
    def structure(self) -> Structure:
        self._require_no_cut()
        return self.integrals.ambient

    def dimension(self) -> Plan[int | None]:
        plan: Plan[int | None] = self.integrals.dimension() if self.cut else self.structure.dimension()
        return plan.then(lambda dimension: None if dimension is None else printable(dimension))

    def picard_rank(self) -> Plan[int]:
        self._require_no_cut()
        return self.integrals.picard_rank()

    def fano_index(self) -> Plan[int]:
        self._require_no_cut()
        return self.integrals.fano_index().then(printable)

    def plan(self, member: str, **arguments: object) -> Plan[Any]:
        """The plan for the member with this name."""
        planner = (
            getattr(self, member, None) or getattr(self.integrals, member, None) or getattr(self.structure, member)
        )
        plan: Plan[Any] = planner(**arguments)
        return plan

    def _require_no_cut(self) -> None:
        if self.cut:
            raise ReadoutError(
                Message(
                    "a space with a cut has only its virtual dimension and its integrals. Leave out ",
                    option_name("cut"),
                    " for the space without a potential.",
                )
            )
