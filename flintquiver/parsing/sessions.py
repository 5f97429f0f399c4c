"""Input that was written for other programs: a session or a call of CoulombHiggs, and a quiver of GAP's QPA."""

import re

from flintquiver.errors import QuiverError, quoted
from flintquiver.parsing.arrows import Arrow, from_arrows
from flintquiver.parsing.matrices import read_bracketed
from flintquiver.parsing.text import Document, require_few_nodes, split_outside_brackets, split_vector

_FORMULAE = r"(?:CoulombBranchFormula|HiggsBranchFormula|StackInvariant)"
_CALL = re.compile(rf"(?:\w+ ?= ?)?(?:\w*(?:Simplify|Expand|Factor)\[)?{_FORMULAE}\[([^][]*)\]\]?(?: ?// ?\w+)*")
_ASSIGNMENT = re.compile(r"([^\W\d]\w*) ?:?= ?(.*)", re.DOTALL)
_NAMES = ("Mat", "Cvec", "Nvec")

_VERTEX = r'(?:[1-9]\d{0,8}|"[^"]+")'
_QPA = re.compile(r"(?:gap> ?)?(?:\w+ ?:= ?)?Quiver ?\( ?(\d{1,9}|\[[^][]*\]) ?, ?\[(.*)\] ?\) ?;*")
_QPA_ARROW = re.compile(rf'\[ ?({_VERTEX}) ?, ?({_VERTEX}) ?(?:, ?"[^"]*" ?)?\]')


def read_mathematica(text: str) -> Document | None:
    """Assignments to Mat, Cvec and Nvec, or a call such as CoulombBranchFormula[Mat, Cvec, Nvec]. Else None.

    Any other statement is refused, since it might change what these are.
    """
    if not re.search(rf"{_FORMULAE}\[|\b[CN]vec ?:?=", text):
        return None
    values: dict[str, str] = {}
    call = None
    for statement in filter(None, split_outside_brackets(re.sub(r"= ?\n", "=", text), ";\n")):
        if (match := _CALL.fullmatch(statement)) and call is None:
            call = [values.get(word, word) for word in split_outside_brackets(match[1], ",")]
        elif (match := _ASSIGNMENT.fullmatch(statement)) and call is None and match[1] not in values:
            values[match[1]] = match[2]
        elif not re.fullmatch(r"<< ?\S+|(?:Needs|Get)\[[^][]*\]", statement):
            raise QuiverError(
                f"cannot read {quoted(statement)}. Keep one assignment each to Mat, Cvec and Nvec, "
                "and at most one call after them."
            )
    if call is None and ("Mat" not in values or not set(values) <= set(_NAMES)):
        raise QuiverError(f"the text sets {quoted(list(values))}. Set Mat, and any of Cvec and Nvec, and nothing else.")
    if call is not None and len(call) != 3:
        raise QuiverError(f"the call has {len(call)} arguments. Give three: Mat, Cvec and Nvec.")
    matrix, fi, dim = call or (values.get(name, "") for name in _NAMES)
    return Document(read_bracketed(matrix), None, split_vector(dim) or None, split_vector(fi) or None)


def read_qpa(text: str) -> Document | None:
    """Quiver(2, [[1,2,"a"], [1,2,"b"]]), with the number of vertices or a list of their names. Else None."""
    match = _QPA.fullmatch(text.replace("\n", " "))
    if not match or _QPA_ARROW.sub("", match[2]).strip(" ,"):
        return None
    if match[1].isdigit():
        require_few_nodes(int(match[1]))
        nodes = [str(vertex + 1) for vertex in range(int(match[1]))]
    else:
        nodes = re.findall(r'"([^"]+)"', match[1])

    def node(vertex: str) -> str:
        return nodes[int(vertex) - 1] if vertex.isdigit() and int(vertex) <= len(nodes) else vertex.strip('"')

    arrows: list[Arrow] = [(node(tail), node(head), 1) for tail, head in _QPA_ARROW.findall(match[2])]
    return from_arrows(arrows, nodes)
