"""Typesetting: LaTeX by the site's own copy of MathJax, and the plain formulae of the docstrings by HTML."""

import logging
import re

MATHJAX = {"mathjax.js": "es5/tex-svg-full.js", "mathjax-licence.txt": "LICENSE"}
"""The files of the site that come from MathJax."""

# This build of MathJax draws SVG, and so needs no fonts. Its menu would load further parts from another host.
_SCRIPTS = """
<script>
  MathJax = {options: {enableMenu: false, ignoreHtmlClass: ".*", processHtmlClass: "arithmatex"}};
</script>
<script src="mathjax.js" defer></script>
"""

_VERBATIM = r'<(code|pre|h\d)\b.*?</\1>|<(span|div) class="arithmatex">.*?</\2>|<[^>]*>'
_ARGUMENT = r"\{[^{}]*\}|χ?\((?:[^()]|\([^()]*\))*\)|⟨[^⟩]*⟩|[−-]?(?:\d+\.\d+|[^\W_²³¹]+)"
# An underscore makes a subscript only after a single letter, so that names such as chi_y_genus stay as they are.
_SUBSCRIPT = re.compile(
    r"(?:(?<=\b[^\W_])|(?<=[)\]\u0304])|(?<=\d[^\W\d_]))_(\{[^{}]*\}|\*|σ\(\w\)|[^\W_²³¹]+(?![^\W²³¹]))"
)
_SUPERSCRIPT = re.compile(rf"\^((?:{_ARGUMENT})(?:<sub>[^<]*</sub>)?)")

# A warning here fails a strict build.
log = logging.getLogger("mkdocs.plugins.manual")


def typeset(content, name):
    """The HTML of the page with this name, with Ω_S and y^m in its running text lowered and raised."""

    def piece(match):
        if (text := match["text"]) is None:
            return match[0]
        if "$" in text:
            log.warning(f"{name}: a formula is not closed, or a displayed one lacks its empty lines: {text}")
        return _SUPERSCRIPT.sub(lambda power: f"<sup>{_bare(power[1])}</sup>", _lowered(text))

    content = re.sub(f"{_VERBATIM}|(?P<text>[^<]+)", piece, content, flags=re.DOTALL)
    return content + _SCRIPTS if 'class="arithmatex"' in content else content


def _lowered(text):
    return _SUBSCRIPT.sub(lambda index: f"<sub>{_lowered(_bare(index[1])).replace('*', '∗')}</sub>", text)


def _bare(argument):
    return argument[1:-1] if argument[0] + argument[-1] in ("{}", "()") else argument
