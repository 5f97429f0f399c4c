"""Bytes to text, text to plain characters, and words to numbers."""

import codecs
import re
import sys
from fractions import Fraction
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple, TypeAlias

from flintquiver.algebra.numbers import read_rational
from flintquiver.errors import InputError, QuiverError, SizeLimitError, quoted

Number: TypeAlias = int | Fraction

MAX_BYTES = 10**6
MAX_NESTING = 8
MAX_NODES = 1000

DASHES = "\u2212\u2010\u2011\u2012\u2013\u2014\u2015\ufe63\uff0d"

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_PLAIN = str.maketrans(
    dict.fromkeys(DASHES, "-")
    | dict.fromkeys("\xa0\u2002\u2003\u2009\u202f\u3000", " ")
    | dict.fromkeys("\ufeff\u200b\u2060\x1a", "")
    | dict.fromkeys("“”", '"')
    | {chr(0xFF10 + digit): str(digit) for digit in range(10)}
    | {"\u2192": "->", "\u27f6": "->", "\u2190": "<-", "\uf3d5": "->", "\uf522": "->"}
)


class Document(NamedTuple):
    """What a text holds. The numbers have not been checked against each other."""

    rows: list[list[Number]]
    labels: list[str] | None = None
    dim: list[str] | None = None
    fi: list[str] | None = None
    appearance: list[str] | None = None
    """The labels in the order of their first appearance, if their numbers put them in another."""
    is_geometric: bool = False
    """Whether it is the quiver of a surface or of a tiling."""


def read_file(name: str) -> str:
    """The text of a file, or of standard input for "-"."""
    try:
        with sys.stdin.buffer if name == "-" else Path(name).open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", error)
        raise QuiverError(f"cannot read the file {name[:200]!r}: {cause}. Check the name.") from None
    require_short(content)
    return decode(content)


def decode(content: bytes) -> str:
    """Decode by the byte-order mark, else as UTF-16 if there are zero bytes, else as UTF-8, else as Windows-1252.

    The Windows code pages agree on digits and dashes, so a wrong guess among them can spoil only a label.
    """
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), "utf-8-sig")
    if encoding == "utf-8-sig" and b"\0" in content:
        encoding = "utf-16-le" if content[1::2].count(0) > content[::2].count(0) else "utf-16-be"
    try:
        return content.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8-sig":
            raise QuiverError("the file is not text. Save it as CSV or as plain text.") from None
        return content.decode("cp1252", errors="replace")


def plain_characters(text: str) -> str:
    """The text with typographic dashes, spaces, quotes and arrows in ASCII, and with one kind of line ending."""
    return "\n".join(text.translate(_PLAIN).splitlines())


def require_short(content: str | bytes) -> None:
    """Raise SizeLimitError past MAX_BYTES."""
    if len(content) > MAX_BYTES:
        raise SizeLimitError(f"the text is over the limit of {MAX_BYTES // 10**6} MB. Keep only the quiver in it.")


def require_shallow(text: str) -> None:
    """Raise SizeLimitError if brackets are nested deeper than MAX_NESTING."""
    depth = 0
    for bracket in re.findall(r"[][(){}]", text):
        depth = depth + 1 if bracket in "[({" else max(0, depth - 1)
        if depth > MAX_NESTING:
            raise SizeLimitError(f"brackets are nested more than {MAX_NESTING} deep, the limit. A matrix needs two.")


def require_few_nodes(size: int) -> None:
    """Raise SizeLimitError past MAX_NODES."""
    if size > MAX_NODES:
        raise SizeLimitError(
            f"the quiver has {quoted(size)} nodes, and the limit is {MAX_NODES}. Leave out the nodes of rank zero."
        )


@lru_cache(maxsize=256)  # a large matrix is a few words, many times over
def number(word: str) -> Number | None:
    """A number as people type it, with any space after its sign. A whole one is an int."""
    value = read_rational(re.sub(r"^([+-]) +", r"\1", word.strip()))
    return value.numerator if value is not None and value.denominator == 1 else value


def number_row(words: list[str], row: int) -> list[Number]:
    """The numbers in this row of a matrix. Raises QuiverError at a word that is none."""
    numbers = [value for value in map(number, words) if value is not None]
    if len(numbers) < len(words):
        column = list(map(number, words)).index(None)
        raise QuiverError(f"entry [{row}][{column}] of the matrix is {quoted(words[column].strip())}. Give a number.")
    return numbers


def split_vector(text: str) -> list[str]:
    """The entries of 1,2,3 or {1,2,3} or (1, 2, 3) or "1 2 3" or a=1,b=2. They are checked where they are used."""
    inner = plain_characters(text).strip()
    if inner[:1] + inner[-1:] in ("[]", "{}", "()"):
        inner = inner[1:-1].strip().removesuffix(",")
    if "=" in inner:
        return split_outside_brackets(inner, ",;")
    if "," not in inner:
        return inner.replace(";", " ").split()
    entries = [entry.strip() for entry in inner.split(",")]
    if any(re.search(r"\d[\s;]+[-+\d]", entry) for entry in entries):
        raise InputError(
            f"it is unclear whether the commas in {quoted(text)} separate entries. Write 1/2 or 0.5, not 0,5."
        )
    return entries


def split_outside_brackets(text: str, separators: str) -> list[str]:
    """The pieces between these characters, stripped. Labels such as O(1,0) stay whole."""
    pieces, start, depth = [], 0, 0
    for mark in re.finditer(rf"[][(){{}}{separators}]", text):
        if mark[0] not in separators:
            depth = depth + 1 if mark[0] in "[({" else max(0, depth - 1)
        elif not depth:
            pieces.append(text[start : mark.start()].strip())
            start = mark.end()
    return [*pieces, text[start:].strip()]
