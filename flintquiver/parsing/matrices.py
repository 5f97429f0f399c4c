"""Matrices as Mathematica, Python, numpy, sympy, Sage, Julia and LaTeX write or print them."""

import re

from flintquiver.errors import QuiverError, quoted
from flintquiver.parsing.text import Number, number, number_row, require_few_nodes

_PROMPT = re.compile(
    r"^ ?(?:(?:In ?|Out)\[\d+\](?://\w+)? ?(?::=|=|:)|>>>|sage:|julia>|\.\.\.\.?:?(?= ?[\[{]))", re.MULTILINE
)
_ASSIGNMENT = re.compile(r"^[^\W\d]\w* ?:?=")
# What QuiverTools prints before the matrix, in Sage and in Julia.
_CAPTION = re.compile(r"^(?:[^][\n]*\n)?(?:[^][\n]{0,80}[Qq]uiver,? with )?adjacency matrix:?\s?(?=\[)")
_SCALAR = re.compile(r"^([+-]? ?(?:\d+(?:/\d+|\.\d+)?)?) ?(?:\.?\*|×|·|\\cdot|\\times)?\s?")
_WRAPPER = re.compile(
    r"(?:\w+\.)*(?:(?:as)?array|[mM]atrix|Quiver|(?:Imm|M)utable\w*Matrix)\((.*)\)|(?:MatrixForm|TableForm)\[(.*)\]"
    r"|(?:Int\d*|Float64|BigInt)(\[.*\])",
    re.DOTALL,
)
_RING_AND_SHAPE = re.compile(r"\s?(?:(?:ZZ|QQ) ?,)?\s?(?:(\d{1,9}) ?,)?\s?(?:(\d{1,9}) ?,)?")
_ROW = re.compile(r"\[([^][(){}]*)\]|\{([^][(){}]*)\}|\(([^][(){}]*)\)")
_ENVIRONMENT = re.compile(r"\\begin ?\{((?:[pbBvV]|small)?matrix|array)\}")
_LATEX_PADDING = re.compile(r"\\h?phantom ?\{[^{}]*\}|\\hline|\\q?quad|\\displaystyle|\\[,;:! ]|~")
_LATEX_FRAME = re.compile(r"\\(?:begin|end)\{(?:equation|align|displaymath)\*?\}|\\left|\\right|\\[][()]|[][()$]")


def tidy(text: str) -> str:
    """The text without comments and prompts, and with single spaces."""
    pieces = text.replace("\\{", "{").replace("\\}", "}").split("(*")
    text = pieces[0] + "".join(
        rest if closed else f"(*{comment}" for comment, closed, rest in (p.partition("*)") for p in pieces[1:])
    )
    lines = (" ".join(re.split(r"[#%]", line, maxsplit=1)[0].split()) for line in text.splitlines())
    return _PROMPT.sub("", "\n".join(filter(None, lines))).strip()


def is_latex(text: str) -> bool:
    """Whether the text opens a matrix environment of LaTeX."""
    return bool(_ENVIRONMENT.search(text))


def is_bracketed(text: str) -> bool:
    """Whether a tidy text ends in a bracket, give or take a few characters, and has a number right after one."""
    return bool(re.search(r"[\[{(]\s?[-+]? ?\.?\d", text)) and bool(re.search(r"[]})][^\n]{0,30}$", text[-200:]))


def read_bracketed(text: str) -> list[list[Number]]:
    """The rows of a matrix in nested brackets, times any number in front of it."""
    text = _CAPTION.sub("", text)
    text = re.sub(r"// ?(?:MatrixForm|TableForm)$", "", text.replace("\\\n", "").rstrip("; \n")).strip()
    text = re.sub(r"\b(?:np|numpy)\.(?:int|float)\d*\(([^()]{1,40})\)", r"\1", _ASSIGNMENT.sub("", text).strip())
    scalar, text = _split_scalar(text)
    # Mathematica puts round brackets about a matrix that was typed as a grid.
    text = re.sub(r"^\(\s?(\{\s?\{.*\}\s?\})\s?\)$", r"\1", text, flags=re.DOTALL)
    width = None
    while wrapper := _WRAPPER.fullmatch(text):
        text = re.sub(
            r",\s?dtype ?= ?[\w.'\"]+\s?$", "", next(group for group in wrapper.groups() if group is not None)
        )
        if shape := _RING_AND_SHAPE.match(text):
            width, text = shape[2] or shape[1], text[shape.end() :].strip()
    words = _rows(text)
    if width and int(width) and len(words) == 1:
        words = [words[0][start : start + int(width)] for start in range(0, len(words[0]), int(width))]
    return [[scalar * entry for entry in number_row(row, i)] for i, row in enumerate(words)]


def read_latex(text: str) -> list[list[Number]]:
    """The rows of a LaTeX matrix, times any number in front of it."""
    opening = _ENVIRONMENT.search(text)
    assert opening is not None
    body, closing, after = text[opening.end() :].partition(f"\\end{{{opening[1]}}}")
    if not closing or _LATEX_FRAME.sub("", _LATEX_PADDING.sub("", after)).strip(" \n.,;"):
        raise _unclear(after if closing else text, "after the matrix")
    before = _LATEX_FRAME.sub("", _LATEX_PADDING.sub("", text[: opening.start()]).rpartition("=")[2])
    scalar, rest = _split_scalar(_fractions(before).strip())
    if rest:
        raise _unclear(before, "before the matrix")
    body = re.sub(r"^\s?\{[ lcr|]*\}", "", body) if opening[1] == "array" else body
    lines = (_fractions(_LATEX_PADDING.sub("", line)) for line in re.split(r"\\\\(?:\[[^][]{0,20}\])?|\\cr", body))
    words = [re.sub(r"[{}]", "", line).split("&") for line in lines if line.strip()]
    return [[scalar * entry for entry in number_row(row, i)] for i, row in enumerate(words)]


def _fractions(text: str) -> str:
    return re.sub(r"(?<!\d)\\[dt]?frac ?\{(-?\d+)\} ?\{(\d+)\}(?!\d)", r"\1/\2", text)


def _split_scalar(text: str) -> tuple[Number, str]:
    match = _SCALAR.match(text)
    assert match is not None
    factor = match[1].strip()
    if (scalar := number(factor + "1" if factor in ("", "+", "-") else factor)) is None:
        raise _unclear(factor, "before the matrix")
    return scalar, text[match.end() :]


def _rows(text: str) -> list[list[str]]:
    if re.match(r"[\[{(]\s?[\[{(]", text) and text[0] + text[-1] in ("[]", "{}", "()"):
        text = text[1:-1]
    matches = list(_ROW.finditer(text))
    require_few_nodes(len(matches))
    for gap in _ROW.split(text)[::4]:
        if leftover := gap.strip(" ,;\n"):
            raise _unclear(leftover, "beside the rows of the matrix")
    rows = [next(group for group in match.groups() if group is not None) for match in matches]
    if len(rows) == 1 and (";" in rows[0] or "," not in rows[0]):
        rows = re.split(r"[;\n]", rows[0])
    elif len(rows) > 1 and re.search(r"[,;]", rows[0]) and not text[matches[0].end() : matches[1].start()].strip(" "):
        raise QuiverError(
            "it is unclear whether the inner lists are rows or, as in Julia, columns. Put commas between the rows."
        )
    return [row.strip().removesuffix(",").split(",") if "," in row else row.split() for row in rows if row.strip()]


def _unclear(text: str, place: str) -> QuiverError:
    return QuiverError(
        f"cannot read {quoted(text.strip())} {place}. Give the matrix alone, such as [[0,3],[-3,0]], "
        "with its brackets balanced and at most a number in front."
    )
