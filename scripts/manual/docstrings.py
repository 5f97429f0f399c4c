"""Turns our docstrings, which are plain text for `help`, into the reStructuredText that napoleon reads."""

import inspect
import re

from sphinx.util import logging
from sphinx.util.typing import stringify_annotation

import flintquiver as fq

PUBLIC = {name: getattr(package, name) for package in (fq, fq.steps) for name in package.__all__}
del PUBLIC["steps"], PUBLIC["__version__"]


def setup(app):
    app.connect("autodoc-process-docstring", _translate, priority=400)  # before napoleon
    app.connect("autodoc-process-signature", _with_result)
    app.connect("autodoc-skip-member", _is_bare_field)


def _translate(app, kind, name, value, options, lines):
    section, in_example, result = None, False, []
    for line in lines:
        section = line if re.fullmatch(r"[A-Z][a-z]+:", line) else section
        in_example = line.startswith(">>>") or (in_example and bool(line)) or section == "Examples:"
        if section == "Args:" and re.match(r"    \S", line):
            _check_parameter(line, name, value)
        text = line if in_example else re.sub(r"`([^`]+)`|[*|\\]|_(?![^\W_])", _inline, line)
        if section is None and line.startswith("    ") and not in_example:
            result += ["", rf"| \ {text[4:]}", ""]  # a formula
        elif result[-1:] == ["Returns:"]:
            result.append(f"    :{text}")  # or the words before a colon would be taken for a type
        else:
            result.append(text)
    lines[:] = result


def _inline(match):
    """A public name in backticks becomes a link to its entry. A sign of a formula must not be read as markup."""
    if (code := match[1]) in PUBLIC:
        return rf"\ :obj:`~flintquiver.{'' if code in fq.__all__ else 'steps.'}{code}`\ "
    return rf"\ ``{code}``\ " if code else f"\\{match[0]}"


def _check_parameter(line, name, value):
    if line.partition(":")[0].strip(" *") not in inspect.signature(value).parameters:
        logging.getLogger(__name__).warning(f"the docstring of {name} describes no parameter in: {line.strip()}")


def _with_result(app, kind, name, value, options, signature, result):
    """The types of the parameters would fill a screen, so a signature shows only that of the result."""
    if kind in ("function", "method") and "return" in value.__annotations__:
        return signature, stringify_annotation(value.__annotations__["return"], "smart")


def _is_bare_field(app, kind, name, value, skip, options):
    return skip or str(value.__doc__).startswith("Alias for field number")
