"""The members of a moduli space by name, as the command and the job `moduli` ask for them."""

from typing import Any

from flintquiver.errors import InputError, quoted
from flintquiver.wording import Message, option_name

BASIC_MEMBERS = {
    "is_empty": "empty",
    "has_stable": "stable points",
    "is_smooth": "smooth",
    "is_amply_stable": "amply stable",
    "dimension": "dimension",
    "picard_rank": "Picard rank",
    "fano_index": "Fano index",
}
"""Those that a report gives unasked, with their titles in Jupyter."""

ARGUMENTS: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(BASIC_MEMBERS, ()),
    "generic_subdimensions": (),
    "canonical_decomposition": (),
    "harder_narasimhan_strata": (),
    "luna_strata": (),
    "point_count": ("stable",),
    "intersection_betti_numbers": (),
    "integral": ("monomial", "linearization"),
    "degree": ("line_bundle",),
    "hilbert_series": ("order", "line_bundle"),
    "chern_numbers": (),
    "elliptic_genus": ("order",),
}
"""Every member, in the order of a report, with the arguments that it takes."""

KEYWORDS = ("stable", "monomial", "linearization", "line_bundle", "order")
_WITH_A_CUT = ("dimension", "integral", "degree", "hilbert_series", "chern_numbers", "elliptic_genus")
_REQUIRED = ("monomial", "order")


def read_wanted(show: object, arguments: dict[str, Any], has_cut: bool) -> dict[str, dict[str, Any]]:
    """The members to add, each with its arguments. A monomial asks for its integral."""
    given = {key: value for key, value in arguments.items() if value is not None and value is not False}
    names = [*read_names(show), *(["integral"] if "monomial" in given else [])]
    for key in given:
        takers = [name for name, keys in ARGUMENTS.items() if key in keys]
        if not set(takers) & set(names):
            remedy = Message("Name it in ", option_name("show"), ", or leave ", option_name(key), " out.")
            raise InputError(Message(option_name(key), f" matters only for {' or '.join(takers)}. ", remedy))
    for name in names:
        if has_cut and name not in _WITH_A_CUT:
            raise InputError(Message(f"a space with a cut has no {name}. Leave out that or ", option_name("cut"), "."))
        if missing := [key for key in ARGUMENTS[name] if key in _REQUIRED and key not in given]:
            raise InputError(Message(f"{name} needs ", option_name(missing[0]), ". Add it."))
    return {name: {key: given[key] for key in ARGUMENTS[name] if key in given} for name in names}


def read_names(show: object) -> list[str]:
    """Members by name, in the order of a report. Commas may join names, and hyphens may stand for underscores."""
    words = show if isinstance(show, list | tuple) else [] if show is None else [show]
    names = {name.strip().replace("-", "_") for word in words for name in str(word).split(",")}
    if unknown := sorted(names - ARGUMENTS.keys()):
        raise InputError(f"there is no member {quoted(unknown[0])}. Give any of: {', '.join(ARGUMENTS)}.")
    return [name for name in ARGUMENTS if name in names]
