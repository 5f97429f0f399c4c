"""The names of geometries, however a paper sets them."""

import re
import unicodedata

from flintquiver.parsing.text import plain_characters

_TYPESETTING = re.compile(r"\\(?:math[a-z]+|text[a-z]*|operatorname|rm|bf|Bbb|left|right|[,;! ])|[\s${}^_]")


def bare_name(name: str) -> str:
    r"""The name in small letters, without spaces, fonts, or the marks of subscripts and superscripts.

    >>> bare_name(r"\mathbb{C}^3/\mathbb{Z}_3"), bare_name("ℙ¹ × ℙ¹"), bare_name("Y^{3,2}")
    ('c3/z3', 'p1xp1', 'y3,2')
    """
    text = plain_characters(unicodedata.normalize("NFKC", name))
    return _TYPESETTING.sub("", re.sub(r"\\times|×", "x", text)).lower()
