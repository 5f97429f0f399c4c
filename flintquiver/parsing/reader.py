"""The one reader: it tells what form a text has, and hands it on."""

import json
import os
import re
import tomllib
from collections.abc import Callable, Mapping
from pathlib import Path

from flintquiver.errors import QuiverError, quoted
from flintquiver.parsing import arrows, matrices
from flintquiver.parsing.arrow_tables import read_headed_arrows
from flintquiver.parsing.dot import read_dot
from flintquiver.parsing.sessions import read_mathematica, read_qpa
from flintquiver.parsing.tables import read_table
from flintquiver.parsing.text import (
    DASHES,
    Document,
    number_row,
    plain_characters,
    read_file,
    require_shallow,
    require_short,
    split_vector,
)

_FIELDS = ("quiver", "labels", "dim", "fi")
_REMARKS = ("name", "title", "description", "comment")
_LITERAL = re.compile(r"[\[{;\n\\→]|->|<-|--|^\(.*\)$|\(\(|^(?:(?>\d+|\w)[-,] ?)+(?:\d+|\w)$")


def read_source(source: str, folder: Path = Path(), *, by_label: bool = False) -> Document:
    """Read an argument that is the name of a file, "-" for standard input, or the quiver itself as text.

    A word that looks like the name of a file is taken as one even if there is no such file, so that a mistyped name
    gives an error and not some quiver.
    """
    path = source if source == "-" else str(folder / source)
    is_text = _LITERAL.search(source) and not os.path.exists(path) and not re.search(r"\.[A-Za-z]{2,5}$", source)
    return read_text(source if is_text else read_file(path), by_label=by_label)


def read_text(original: str, *, by_label: bool = False) -> Document:
    """What a text holds, in any form of docs/formats.md. Raises QuiverError if it is in none, or is unclear.

    `by_label` says that the caller goes by the labels, so that a list of arrows may name its nodes in any order.
    """
    require_short(original)
    text = re.sub(r"^```.*$", "", plain_characters(original), flags=re.MULTILINE)
    require_shallow(text)
    if re.search(r"^// ?Matrix", text, re.MULTILINE):
        return _read_qmu(text)
    if re.match(r'\s*\{\s*"[^"]*"\s*:', text):
        return _read_problem(_json(text))
    if re.search(r"^[ \t]*quiver *=", text, re.MULTILINE) and (fields := _toml(text)) is not None:
        return _read_problem(fields)

    tidy = matrices.tidy(text)
    if document := read_dot(text) or read_headed_arrows(text) or read_mathematica(tidy) or read_qpa(tidy):
        return document
    if matrices.is_latex(tidy):
        return Document(matrices.read_latex(tidy))
    if string := arrows.hyphen_string(tidy):
        if any(dash in original for dash in DASHES):
            raise QuiverError("it is unclear how many arrows a typographic dash stands for. Type plain hyphens.")
        return arrows.read_hyphens(string)
    # Titles and labels of a table may hold brackets and arrows too, so each reader that might fit gets its turn.
    readers: list[tuple[bool, Callable[[], Document]]] = [
        (arrows.has_arrows(tidy), lambda: arrows.read_arrows(tidy, by_label=by_label)),
        (matrices.is_bracketed(tidy), lambda: Document(matrices.read_bracketed(tidy))),
        (True, lambda: read_table(text)),
    ]
    errors: list[QuiverError] = []
    for reader in (reader for fits, reader in readers if fits):
        try:
            # A stray number in a broken expression is not a table of one node.
            if len((document := reader()).rows) > 1 or not errors:
                return document
        except QuiverError as error:
            errors.append(error)
    raise errors[0]


def _read_qmu(text: str) -> Document:
    """The section //Matrix of Keller's applet: its two sizes, and then its rows."""
    section = re.split(r"^// ?Matrix.*$", text, maxsplit=1, flags=re.MULTILINE)[1].partition("//")[0]
    shape, *rows = [line.split() for line in section.splitlines() if line.strip()] or [[]]
    if shape != [str(len(rows))] * 2:
        raise QuiverError(
            f"the //Matrix section says {quoted(' '.join(shape))} but has {len(rows)} rows. Give a square matrix."
        )
    return Document([number_row(row, i) for i, row in enumerate(rows)])


def _json(text: str) -> object:
    def without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
        if len(fields := dict(pairs)) < len(pairs):
            raise ValueError("a field is given twice")
        return fields

    try:
        # Numbers stay text, so that each is read exactly as it was typed.
        return json.loads(text, parse_float=str, parse_int=str, object_pairs_hook=without_repeats)
    except (RecursionError, ValueError) as error:
        raise QuiverError(f'cannot read the JSON: {error}. Write fractions in quotes, as in "1/2".') from None


def _toml(text: str) -> object:
    try:
        return tomllib.loads(text, parse_float=str)
    except (RecursionError, ValueError) as error:
        if re.search(r"^[ \t]*(?:dim|fi) *=", text, re.MULTILINE):
            raise QuiverError(f'cannot read the TOML: {error}. Write fractions in quotes, as in "1/2".') from None
        return None  # an assignment in another language


def _read_problem(fields: object) -> Document:
    if not isinstance(fields, Mapping) or "quiver" not in fields or not set(fields) <= {*_FIELDS, *_REMARKS}:
        found = quoted(list(fields)) if isinstance(fields, Mapping) else "none"
        raise QuiverError(f"the problem has the fields {found}. Give quiver, and any of labels, dim and fi.")
    quiver = fields["quiver"]
    if isinstance(quiver, str) and "quiver" not in quiver:
        document = read_text(quiver)
    elif isinstance(quiver, list) and all(isinstance(row, list) for row in quiver):
        document = Document([number_row([_word(entry) for entry in row], i) for i, row in enumerate(quiver)])
    else:
        raise QuiverError(f"quiver is {quoted(quiver)}. Give a list of rows, or a matrix as text.")

    def vector(name: str) -> list[str] | None:
        value = fields.get(name)
        if isinstance(value, Mapping) and name != "labels":
            return [f"{label}={_word(entry)}" for label, entry in value.items()]
        if value is None or isinstance(value, list):
            return value and [_word(entry) for entry in value]
        return split_vector(_word(value))

    if labels := vector("labels"):
        document = Document(document.rows, labels)
    return document._replace(dim=vector("dim"), fi=vector("fi"))


def _word(entry: object) -> str:
    is_plain = isinstance(entry, str) or (isinstance(entry, int) and abs(entry) < 10**999)
    return str(entry) if is_plain else quoted(entry)
