"""Optional dependencies."""

import sys
from importlib import import_module
from typing import Any

from flintquiver.errors import MissingExtraError


def import_extra(module: str, extra: str) -> Any:
    try:
        return import_module(module)
    except ImportError:
        raise MissingExtraError(
            f"this needs {module.partition('.')[0]}, which is not installed. In a checkout of flintquiver, run: "
            f"{sys.executable} -m pip install '.[{extra}]'"
        ) from None
