"""Limits on memory and time. A job whose estimate is past one is refused before it starts."""

import os
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from decimal import Decimal
from typing import NamedTuple

from flintquiver.errors import InputError, LongRunWarning, SizeLimitError, quoted, warn
from flintquiver.machine import available_memory
from flintquiver.wording import Message, spelled

HOUR, DAY = 3600, 86400

DEFAULT_MEMORY_LIMIT = 64 * 10**9
DEFAULT_SLOW_ROUTE_LIMIT = 300
DEFAULT_TIME_LIMIT = 7 * DAY
MEMORY_LIMIT_VARIABLE = "FLINTQUIVER_MEMORY_LIMIT"

_SMALL_JOB = 10**6
"""In bytes. A smaller job is over sooner than the machine's limits can be read."""

_SMALLEST_BARE_TEXT, _SMALLEST_BARE_NUMBER = 10**6, 10**4
"""In bytes. A number in a program is more likely to be a true count of bytes than one that was typed."""

_UNITS = ("B", "kB", "MB", "GB", "TB", "PB")
_SIZE = re.compile(r"\s*+(\d{1,30}(?:\.\d{1,30})?)\s*+(?:([kmgtp])(i?))?b?\s*", re.IGNORECASE | re.ASCII)

_memory_limit: int | None = None
_slow_route_limit = DEFAULT_SLOW_ROUTE_LIMIT
_time_limit = DEFAULT_TIME_LIMIT
_only_estimating = ContextVar("only_estimating", default=False)


def set_memory_limit(limit: int | str | None) -> None:
    """Refuse jobs that are estimated to need more memory than this.

    Args:
        limit: A number of bytes, or text such as "200GB". None returns to the environment variable
            FLINTQUIVER_MEMORY_LIMIT. Without that, the limit is 64 GB or what this process can have (by the machine's
            memory, its control group and `ulimit`), whichever is less.

    Raises:
        InputError: If `limit` is not a positive size.

    Examples:
        >>> set_memory_limit("200GB")
    """
    global _memory_limit
    _memory_limit = None if limit is None else parse_size(limit, "the memory limit")


def set_slow_route_limit(seconds: int | None) -> None:
    """Refuse the slow routes, such as `method="literal"`, where they are estimated to take longer than this.

    Args:
        seconds: The limit. None returns to 300.

    Raises:
        InputError: If `seconds` is not a whole number.

    Examples:
        >>> set_slow_route_limit(3600)
    """
    global _slow_route_limit
    _slow_route_limit = _read_seconds(seconds, "the slow route limit", DEFAULT_SLOW_ROUTE_LIMIT)


def set_time_limit(seconds: int | None) -> None:
    """Refuse the default routes where they are estimated to take longer than this.

    A job that is estimated to take over an hour starts with a `LongRunWarning`. Nothing is stopped once it has started.

    Args:
        seconds: The limit. None returns to a week.

    Raises:
        InputError: If `seconds` is not a whole number.

    Examples:
        >>> set_time_limit(30 * 86400)
    """
    global _time_limit
    _time_limit = _read_seconds(seconds, "the time limit", DEFAULT_TIME_LIMIT)


def chosen_memory_limit() -> int | None:
    """The limit that the user has set, in bytes, if there is one."""
    if _memory_limit is None and (text := os.environ.get(MEMORY_LIMIT_VARIABLE)):
        return parse_size(text, MEMORY_LIMIT_VARIABLE)
    return _memory_limit


def memory_limit() -> int:
    """The limit in force, in bytes."""
    return chosen_memory_limit() or min(DEFAULT_MEMORY_LIMIT, available_memory() or DEFAULT_MEMORY_LIMIT)


def slow_route_limit() -> int:
    return _slow_route_limit


def time_limit() -> int:
    return _time_limit


def require_memory(estimate: int, remedy: str = "Use smaller ranks or fewer arrows") -> None:
    """Raise SizeLimitError if `estimate` bytes are past the limit."""
    if estimate > (chosen_memory_limit() or _SMALL_JOB) and estimate > (limit := memory_limit()):
        is_all = chosen_memory_limit() is None and limit < DEFAULT_MEMORY_LIMIT
        raise SizeLimitError(
            Message(
                f"this job needs an estimated {format_size(estimate)} of memory or more, and the limit is "
                f"{format_size(limit)}{', which is all that this process can have' if is_all else ''}. {remedy}, or "
                "raise the limit with ",
                spelled("flintquiver.set_memory_limit", "--memory-limit"),
                f" or {MEMORY_LIMIT_VARIABLE}.",
            )
        )


def require_time(microseconds: int, route: str) -> None:
    """Raise SizeLimitError if the estimate for this slow route is past the limit."""
    if microseconds > _slow_route_limit * 10**6:
        raise SizeLimitError(
            Message(
                f"the {route} route would take {format_duration(microseconds)}, and the limit is {_slow_route_limit} "
                "s. Use the default route, or raise the limit with ",
                spelled("flintquiver.set_slow_route_limit", "--slow-route-limit"),
                ".",
            )
        )
    if _only_estimating.get():
        raise _Estimated(microseconds)


def require_default_time(microseconds: int, remedy: str = "Use smaller ranks or fewer nodes") -> None:
    """For a default route: raise SizeLimitError past the time limit, and warn past an hour."""
    if microseconds > _time_limit * 10**6:
        limit = "a week" if _time_limit == DEFAULT_TIME_LIMIT else f"{_time_limit} s"
        raise SizeLimitError(
            Message(
                f"this job would take {format_duration(microseconds)}, and the limit is {limit}. {remedy}, or raise "
                "the limit with ",
                spelled("flintquiver.set_time_limit", "--time-limit"),
                ".",
            )
        )
    if _only_estimating.get():
        raise _Estimated(microseconds)
    if microseconds > HOUR * 10**6:
        warn(f"this job may take {format_duration(microseconds)} on one core.", LongRunWarning)


class Cost(NamedTuple):
    """Costs compare by their time."""

    microseconds: int
    memory: int
    """The peak, in bytes."""

    def plus(self, other: "Cost") -> "Cost":
        return Cost(self.microseconds + other.microseconds, self.memory + other.memory)

    def require(self, remedy: str = "Use smaller ranks or fewer arrows") -> None:
        """Raise SizeLimitError past the limit on memory or on time."""
        require_memory(self.memory, remedy)
        require_default_time(self.microseconds, remedy)


def estimated_microseconds(call: Callable[[], object]) -> int:
    """Run a public function only as far as its check of the time limit, and return the estimate that it makes there.

    Errors in the input and refusals are raised as usual. A call that makes no estimate is quick, and runs to its end.
    """
    token = _only_estimating.set(True)
    try:
        call()
    except _Estimated as estimate:
        return int(estimate.args[0])
    finally:
        _only_estimating.reset(token)
    return 0


class _Estimated(BaseException):
    """Carries an estimate out of a call, past any handler of errors."""


@contextmanager
def refusing_long_numbers() -> Iterator[None]:
    """Python neither prints nor reads an int past a number of digits. Inside this, that is a SizeLimitError."""
    try:
        yield
    except ValueError as error:
        if type(error) is not ValueError or "set_int_max_str_digits" not in str(error):
            raise
        raise SizeLimitError(
            f"a number has more than {sys.get_int_max_str_digits()} digits, which is Python's limit. Check the "
            "entries, or lift the limit with the environment variable PYTHONINTMAXSTRDIGITS=0."
        ) from None


def parse_size(size: object, name: str) -> int:
    with refusing_long_numbers():
        match = _SIZE.fullmatch(str(size))
    if match:
        number, prefix, binary = match.groups()
        power = "kmgtp".index(prefix.lower()) + 1 if prefix else 0
        if count := int(Decimal(number) * (1024 if binary else 1000) ** power):
            return count
    raise InputError(f"{name} is {quoted(size)}, which is not a size. Give a positive one, such as 500MB or 200GB.")


def parse_capacity(size: object, name: str) -> int:
    """A size past which work is lost. A small one needs a unit, since other programs count in MB or GB."""
    count = parse_size(size, name)
    smallest = _SMALLEST_BARE_TEXT if isinstance(size, str) else _SMALLEST_BARE_NUMBER
    if count < smallest and (number := str(size).strip())[-1].isdigit():
        raise InputError(
            f"{name} is {number}, with no unit. That would be {number} bytes, and may be meant as {number}MB or "
            f"{number}GB. Add the unit, which for bytes is B."
        )
    return count


def format_size(size: int) -> str:
    for power, unit in enumerate(_UNITS):
        if size < 1000 ** (power + 1):
            return f"{Decimal(size) / 1000**power:.3g} {unit}"
    return f"2^{size.bit_length() - 1} bytes"


def format_duration(microseconds: int) -> str:
    """An estimate in words, such as "about 3 hours"."""
    seconds = -(-microseconds // 10**6)
    for unit, length, below in (("s", 1, 1000), ("minutes", 60, 2 * HOUR), ("hours", HOUR, 2 * DAY)):
        if seconds < below:
            return f"about {seconds // length} {unit}"
    return f"about {seconds // DAY} days" if seconds < 1000 * DAY else "years"


def _read_seconds(seconds: object, name: str, default: int) -> int:
    if seconds is not None and not (isinstance(seconds, int) and seconds >= 0):
        raise InputError(f"{name} is {quoted(seconds)}. Give a whole number of seconds.")
    return default if seconds is None else seconds
