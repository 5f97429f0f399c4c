"""The memory limit: a job whose estimate is past it is refused before it starts."""

import os
import re
from decimal import Decimal

from flintquiver.errors import InputError, SizeLimitError, quoted

DEFAULT_MEMORY_LIMIT = 64 * 10**9
MEMORY_LIMIT_VARIABLE = "FLINTQUIVER_MEMORY_LIMIT"

_UNITS = ("B", "kB", "MB", "GB", "TB", "PB")
_SIZE = re.compile(r"\s*(\d{1,30}(?:\.\d{1,30})?)\s*(?:([kmgtp])(i?))?b?\s*", re.IGNORECASE | re.ASCII)

_limit: int | None = None


def set_memory_limit(limit: int | str | None) -> None:
    """Refuse jobs that are estimated to need more than `limit`: a number of bytes, or text such as "200GB".

    None returns to the environment variable FLINTQUIVER_MEMORY_LIMIT or, without that, to 64 GB.
    """
    global _limit
    _limit = None if limit is None else _parse_size(limit, "the memory limit")


def memory_limit() -> int:
    """The limit in force, in bytes."""
    if _limit is not None:
        return _limit
    text = os.environ.get(MEMORY_LIMIT_VARIABLE)
    return _parse_size(text, MEMORY_LIMIT_VARIABLE) if text else DEFAULT_MEMORY_LIMIT


def require_memory(estimate: int, remedy: str = "Use smaller ranks or fewer arrows") -> None:
    """Raise SizeLimitError if `estimate` bytes are past the limit."""
    limit = memory_limit()
    if estimate > limit:
        raise SizeLimitError(
            f"this job needs an estimated {_format_size(estimate)} of memory or more, and the limit is "
            f"{_format_size(limit)}. {remedy}, or raise the limit with --memory-limit, "
            f"flintquiver.set_memory_limit or {MEMORY_LIMIT_VARIABLE}."
        )


def _parse_size(size: object, name: str) -> int:
    match = _SIZE.fullmatch(str(size))
    if match:
        number, prefix, binary = match.groups()
        power = "kmgtp".index(prefix.lower()) + 1 if prefix else 0
        if count := int(Decimal(number) * (1024 if binary else 1000) ** power):
            return count
    raise InputError(f"{name} is {quoted(size)}, which is not a size. Give a positive one, such as 500MB or 200GB.")


def _format_size(size: int) -> str:
    for power, unit in enumerate(_UNITS):
        if size < 1000 ** (power + 1):
            return f"{Decimal(size) / 1000**power:.3g} {unit}"
    return f"2^{size.bit_length() - 1} bytes"
