"""Several members at once: the report of the command and the job `moduli`, and the table that Jupyter shows."""

from collections.abc import Container, Iterator, Mapping
from contextlib import suppress
from typing import Any

from flintquiver.algebra.numbers import format_vector
from flintquiver.errors import (
    FlintquiverError,
    FlintquiverWarning,
    OrientedCycleError,
    ReadoutError,
    SizeLimitError,
    WallError,
    warn,
)
from flintquiver.geometry.moduli.arguments import read_cut, read_order, read_sloped_problem, read_weights
from flintquiver.geometry.moduli.integrals import MODULI_METHODS
from flintquiver.geometry.moduli.members import Members
from flintquiver.geometry.moduli.names import ARGUMENTS, BASIC_MEMBERS, KEYWORDS, read_wanted
from flintquiver.limits import Cost
from flintquiver.quivers.problem import Problem
from flintquiver.quivers.quiver import QuiverLike
from flintquiver.routes.plan import Plan
from flintquiver.routes.request import require_method
from flintquiver.wording import Message, option_name

_LONGEST_FOR_DISPLAY, _LONGEST_UNASKED = 2 * 10**6, 600 * 10**6
"""In microseconds. A member that the user did not ask for must not start a long computation."""


def moduli_report(
    quiver: QuiverLike, dim: object, fi: object = None, towards: object = None, **options: Any
) -> dict[str, Any]:
    """The values of the basic members that apply, and of those in `show`. The options are those of `plan_report`."""
    return plan_report(read_sloped_problem(quiver, dim, fi, towards), **options).run()


def plan_report(
    problem: Problem, cut: object = None, method: str = "auto", show: object = None, **arguments: Any
) -> Plan[dict[str, Any]]:
    """A wanted member that is past a limit is refused before any work. The cost is that of the wanted members."""
    require_method(method, MODULI_METHODS)
    members = Members(problem, read_cut(cut or (), problem.quiver), method)
    wanted = read_wanted(show, arguments, has_cut=bool(members.cut))
    plans = {"dimension": members.dimension()} | {name: members.plan(name, **wanted[name]) for name in wanted}
    costs = [plan.estimate() for plan in plans.values()]

    def compute() -> dict[str, Any]:
        values = {name: plan.compute() for name, plan in plans.items()}
        for name, plan in _basic_plans(members, skipped=plans):
            if plan and plan.cost.microseconds <= _LONGEST_UNASKED and not plan.cost.refusal():
                values[name] = plan.run()
            else:
                remedy = Message("To try it all the same, name it in ", option_name("show"), ".")
                warn(Message(f"{name} is left out, since it would take long. ", remedy), FlintquiverWarning)
        return {name: values[name] for name in ARGUMENTS if name in values}

    return Plan(Cost(sum(cost.microseconds for cost in costs), max(cost.memory for cost in costs)), compute)


def check_report(problem: Problem, options: Mapping[str, Any]) -> None:
    """Raise what is a mistake in the options of a job, without making a plan."""
    given = {key: options.get(key) for key in KEYWORDS}
    for arguments in read_wanted(options["show"], given, has_cut=bool(options["cut"])).values():
        if "order" in arguments:
            read_order(arguments["order"])
        for key, product in (("line_bundle", 0), ("linearization", 1)):
            if key in arguments:
                read_weights(arguments[key], problem, key, product)


def summary_latex(members: Members) -> str:
    """The problem, and those basic members that apply and are quick."""
    problem = members.problem
    rows = [("dim", format_vector(problem.dim)), ("fi", format_vector(problem.embed(problem.stability)))]
    if members.cut:
        rows.append(("cut", r",\ ".join(rf"{tail} \to {head}" for tail, head in members.cut)))
    with suppress(FlintquiverError):  # a cut on a wall has no dimension
        rows += _quick_facts(members)
    lines = r" \\ ".join(rf"\text{{{title}}} & {value}" for title, value in rows)
    return rf"$\begin{{array}}{{ll}} {lines} \end{{array}}$"


def _quick_facts(members: Members) -> Iterator[tuple[str, str]]:
    # The other plans are made from Schofield's recursion, which is all that this one costs.
    if members.integrals.ambient.is_empty().cost.microseconds > _LONGEST_FOR_DISPLAY:
        return
    for name, plan in _basic_plans(members):
        if plan and plan.cost.microseconds <= _LONGEST_FOR_DISPLAY and not plan.cost.refusal():
            value = plan.run()
            if isinstance(value, bool):
                yield BASIC_MEMBERS[name], r"\text{yes}" if value else r"\text{no}"
            elif value is not None:
                yield BASIC_MEMBERS[name], str(value)


def _basic_plans(members: Members, skipped: Container[str] = ()) -> Iterator[tuple[str, Plan[Any] | None]]:
    """The basic members that apply, each with its plan. None stands for one that is too large even to plan."""
    for name in BASIC_MEMBERS:
        if name not in skipped:
            try:
                yield name, members.plan(name)
            except (OrientedCycleError, ReadoutError, WallError):
                continue
            except SizeLimitError:
                yield name, None
