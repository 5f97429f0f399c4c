"""Turns our docstrings, which are plain text for `help`, into Markdown for the reference."""

import html
import re

import griffe

import flintquiver as fq

_SECTION = re.compile(r"[A-Z][a-z]+:$")
# Formulae are full of these: brackets, stars, comparisons, and subscripts as in Ω̄_tot or [x]_+.
_MARKUP = re.compile(r"[][\\]|(?<![\s*])\*|\*(?![\w*])|(?<!\w)_")


class PlainText(griffe.Extension):
    def on_instance(self, *, obj, **_):
        if obj.docstring:
            obj.docstring.value = "\n".join(_as_markdown(obj.docstring.value, obj.name))

    def on_class_members(self, *, cls, **_):
        """Our immutable classes take their arguments in `__new__`, and the reference looks for them in `__init__`."""
        if "__new__" in cls.members and "__init__" not in cls.members:
            cls.set_member("__init__", griffe.Function("__init__", parameters=cls["__new__"].parameters))


def _as_markdown(text, own_name):
    section, in_example = None, False
    for line in text.split("\n"):
        if _SECTION.match(line):
            section = line
        starts_example = line.startswith(">>>") and not in_example
        if starts_example or (in_example and not line):
            in_example = starts_example
            yield "```pycon" if in_example else "```"
        if in_example or section == "Examples:":
            yield line
        elif section is None and line.startswith("    "):
            yield f'<div class="plain-formula">{html.escape(line[4:])}</div>'
        else:
            pieces = re.split("(`[^`]*`)", line)
            yield "".join(_code(piece, own_name) if piece.startswith("`") else _escaped(piece) for piece in pieces)
    if in_example:
        yield "```"


def _escaped(text):
    return _MARKUP.sub(r"\\\g<0>", text).replace("<", "&lt;").replace("$", "&#36;")


def _code(code, own_name):
    """A public name becomes a link to its entry."""
    name = code.strip("`")
    for package in (fq, fq.steps):
        if name in package.__all__ and name not in (own_name, "steps", "__version__"):
            return f"[{code}][{getattr(package, name).__module__}.{name}]"
    return code
