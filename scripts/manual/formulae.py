"""Lowers and raises the plain formulae in running text, as in Ω_S and y^m, and reports LaTeX that is not closed."""

import html
import re

from docutils import nodes
from sphinx import addnodes
from sphinx.util import logging

_VERBATIM = (nodes.FixedTextElement, nodes.literal, nodes.math, nodes.title)
_VERBATIM += (addnodes.desc_signature, addnodes.literal_strong, addnodes.literal_emphasis)
_ARGUMENT = r"\{[^{}]*\}|χ?\((?:[^()]|\([^()]*\))*\)|⟨[^⟩]*⟩|[−-]?(?:\d+\.\d+|[^\W_²³¹]+)"
# An underscore makes a subscript only after a single letter, so that names such as chi_y_genus stay as they are.
_SUBSCRIPT = re.compile(
    r"(?:(?<=\b[^\W_])|(?<=[)\]\u0304])|(?<=\d[^\W\d_]))_(\{[^{}]*\}|\*|σ\(\w\)|[^\W_²³¹]+(?![^\W²³¹]))"
)
_SUPERSCRIPT = re.compile(rf"\^((?:{_ARGUMENT})(?:<sub>[^<]*</sub>)?)")


def setup(app):
    app.connect("doctree-resolved", typeset_page)


def typeset_page(app, page, name):
    for text in list(page.findall(nodes.Text)):
        if _is_verbatim(text):
            continue
        if "$" in text and not name.startswith("docs/generated/"):  # docstrings hold no LaTeX
            logging.getLogger(__name__).warning(f"a formula is not closed: {text}", location=text.parent)
        plain = html.escape(text.astext(), quote=False)
        typeset = _SUPERSCRIPT.sub(lambda power: f"<sup>{_bare(power[1])}</sup>", _lowered(plain))
        typeset = " – " if plain == " -- " else typeset  # Sphinx puts this after the name of a parameter
        if typeset != plain:
            text.parent.replace(text, nodes.raw("", typeset, format="html"))


def _is_verbatim(node):
    return node is not None and (isinstance(node, _VERBATIM) or _is_verbatim(node.parent))


def _lowered(text):
    return _SUBSCRIPT.sub(lambda index: f"<sub>{_lowered(_bare(index[1])).replace('*', '∗')}</sub>", text)


def _bare(argument):
    return argument[1:-1] if argument[0] + argument[-1] in ("{}", "()") else argument
