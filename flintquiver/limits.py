"""Limits on memory and on the slow routes. A job whose estimate is past one is refused before it starts."""

import os
import re
from decimal import Decimal

from flintquiver.errors import InputError, SizeLimitError, quoted

DEFAULT_MEMORY_LIMIT = 64 * 10**9
DEFAULT_SLOW_ROUTE_LIMIT = 300
MEMORY_LIMIT_VARIABLE = "FLINTQUIVER_MEMORY_LIMIT"

_UNITS = ("B", "kB", "MB", "GB", "TB", "PB")
_SIZE = re.compile(r"\s*(\d{1,30}(?:\.\d{1,30})?)\s*(?:([kmgtp])(i?))?b?\s*", re.IGNORECASE | re.ASCII)

_limit: int | None = None
_slow_route_limit = DEFAULT_SLOW_ROUTE_LIMIT


def set_memory_limit(limit: int | str | None) -> None:
    """Refuse jobs that are estimated to need more than `limit`: a number of bytes, or text such as "200GB".

    None returns to the environment variable FLINTQUIVER_MEMORY_LIMIT or, without that, to 64 GB.
    """
    global _limit
    _limit = None if limit is None else parse_size(limit, "the memory limit")


def memory_limit() -> int:
    """The limit in force, in bytes."""
    if _limit is not None:
        return _limit
    text = os.environ.get(MEMORY_LIMIT_VARIABLE)
    return parse_size(text, MEMORY_LIMIT_VARIABLE) if text else DEFAULT_MEMORY_LIMIT


def require_memory(estimate: int, remedy: str = "Use smaller ranks or fewer arrows") -> None:
    """Raise SizeLimitError if `estimate` bytes are past the limit."""
    limit = memory_limit()
    if estimate > limit:
        raise SizeLimitError(
            f"this job needs an estimated {format_size(estimate)} of memory or more, and the limit is "
            f"{format_size(limit)}. {remedy}, or raise the limit with --memory-limit, "
            f"flintquiver.set_memory_limit or {MEMORY_LIMIT_VARIABLE}."
        )


def set_slow_route_limit(seconds: int | None) -> None:
    """Refuse the slow routes, such as method="literal", where they are estimated to take longer. None means 300."""
    global _slow_route_limit
    if seconds is not None and not (isinstance(seconds, int) and seconds >= 0):
        raise InputError(f"the slow route limit is {quoted(seconds)}. Give a whole number of seconds.")
    _slow_route_limit = DEFAULT_SLOW_ROUTE_LIMIT if seconds is None else seconds


def slow_route_limit() -> int:
    return _slow_route_limit


def require_time(microseconds: int, route: str) -> None:
    """Raise SizeLimitError if the estimate for this slow route is past the limit."""
    if microseconds > _slow_route_limit * 10**6:
        estimate = f"about {-(-microseconds // 10**6)} s" if microseconds < 10**14 else "years"
        raise SizeLimitError(
            f"the {route} route would take {estimate}, and the limit is {_slow_route_limit} s. Use the default "
            "route, or raise the limit with --slow-route-limit or flintquiver.set_slow_route_limit."
        )


def parse_size(size: object, name: str) -> int:
    match = _SIZE.fullmatch(str(size))
    if match:
        number, prefix, binary = match.groups()
        power = "kmgtp".index(prefix.lower()) + 1 if prefix else 0
        if count := int(Decimal(number) * (1024 if binary else 1000) ** power):
            return count
    raise InputError(f"{name} is {quoted(size)}, which is not a size. Give a positive one, such as 500MB or 200GB.")


def format_size(size: int) -> str:
    for power, unit in enumerate(_UNITS):
        if size < 1000 ** (power + 1):
            return f"{Decimal(size) / 1000**power:.3g} {unit}"
    return f"2^{size.bit_length() - 1} bytes"
