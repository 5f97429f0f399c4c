import json

import networkx
import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import flintquiver as fq
from flintquiver import Quiver
from flintquiver.parsing.text import MAX_BYTES, split_vector

DSZ = [[0, 2, -6], [-2, 0, 4], [6, -4, 0]]
EXPECTED = Quiver(DSZ).adjacency

FORMS = [
    "{{0, 2, -6}, {-2, 0, 4}, {6, -4, 0}}",
    "2{{0,1,-3},{-1,0,2},{3,-2,0}}",
    r"2\{\{0, 1, -3\},\{-1, 0, 2\}, \{3, -2, 0\}\}",
    "In[3]:= (* a (nice) one *) Mat = -2 * {{0,-1,3},\n{1,0,-2},{-3,2,0}} // MatrixForm",
    "Out[1]= {{0., 2., -6.}, {-2., 0., 4.}, {6., -4., 0.}}",
    "((0, 2, -6), (-2, 0, 4), (6, -4, 0),)",
    ">>> quiver = np.array([[0, 2, -6],  # first\n... [-2, 0, 4], [6, -4, 0]], dtype=np.int64)",
    "quiver = {{0,2,0},{0,0,4},{6,0,0}};",
    "2 * numpy.array([[0, 1, 0], [0, 0, 2], [3, 0, 0]])",
    str([list(row) for row in np.array(DSZ)]),
    *(write(np.array(DSZ, dtype=kind)) for write in (str, repr) for kind in (np.int8, float)),
    *(write(sympy.Matrix(DSZ)) for write in (str, repr, sympy.latex)),
    *(sympy.pretty(sympy.Matrix(DSZ), use_unicode=flag) for flag in (True, False)),
    "sage: matrix(ZZ, 3, 3, [0, 2, -6, -2, 0, 4, 6, -4, 0])",
    "Matrix(ZZ, [[0, 2, -6], [-2, 0, 4], [6, -4, 0]])",
    "[ 0  2 -6]\n[-2  0  4]\n[ 6 -4  0]",
    "julia> B = Int64[0 2 -6; -2 0 4; 6 -4 0]",
    "[0 2 -6\n -2 0 4\n 6 -4 0]",
    "3×3 Matrix{Int64}:\n  0   2  -6\n -2   0   4\n  6  -4   0",
    "$$\\gamma_{ij} = 2\\, \\left(\\begin{array}{rrr} \\phantom{-}0 & 1 & {-3} \\\\[2pt] % top\n -1 & 0 & 2 \\\\\n"
    " 3 & -2 & 0 \\\\ \\end{array}\\right).$$",
    "0\t2\t–6\r–2\t0\t4\r6\t—4\t0\r",
    "0;2,0;-6,0\n-2,0;0;4,0\n6,0;-4,0;0",
    '"0,0","2,0","-6,0"\n"-2,0","0,0","4,0"\n"6,0","-4,0","0,0"',
    "0.000,2.000,-6.000\n-2.000,0.000,4.000\n6.000,-4.000,0.000",
    "0, 2, -6,\n-2, 0, 4,\n6, -4, 0,",
    ",0,1,2\n0,0,2,-6\n1,-2,0,4\n2,6,-4,0",
    "node,1,2,3\n1,0,2,0\n2,0,0,4\n3,6,0,0",
    "0,1,2\n0,2,-6\n-2,0,4\n6,-4,0",
    "0,0,2,-6\n1,-2,0,4\n2,6,-4,0",
    "   0  1  2\n0  0  2 -6\n1 -2  0  4\n2  6 -4  0",
    '"","V1","V2","V3"\n"1",0,2,-6\n"2",-2,0,4\n"3",6,-4,0',
    "x,y,z\n0,2,-6\n-2,0,4\n6,-4,0",
    "sep=;\nTable 1 (2026): row -> column;;;;\n;;;;\n;;c;a;b\n;a;-6;0;2\n\n;b;4;-2;0\n;c;0;6;-4\nSee [1];;;;",
    "| | a | b | c |\n|---|--:|--:|--:|\n| a | 0 | 2 | -6 |\n| b | -2 | 0 | 4 |\n| c | 6 | -4 | 0 |",
    "Quiver 7\n0 2 -6\n-2 0 4\n6 -4 0",
    "x → y: 2\ny → z x4\nz → x (6)",
    "nodes: u, d, s\nd <- u 2; d -> s 4; s -> u 5; s -> u",
    "3 -> 1 6, 1 -> 2 2, 2 -> 3 4",
    "Graph[{1 -> 2, 1 \\[DirectedEdge] 2, " + "2 -> 3, " * 4 + "3 -> 1, " * 5 + "3 -> 1}]",
    "source,target,weight\n0,1,2\n1,2,4\n2,0,6",
    "a b 2\nb c 4\nc a 6",
    "7--5----6------7",
    'Quiver.from_string("a--b, b----c,c------a")',
    "//Number of points\n3\n//Matrix\n3 3\n0 2 -6 \n-2 0 4 \n6 -4 0 \n//Points\n9 1.0 2.0",
    json.dumps({"name": "a -> b", "quiver": DSZ, "dim": [1, 1, 1]}, indent=2),
    f"# a problem\nquiver = {DSZ}\nfi = [0.5, '1/6', '-2/3']",
    'quiver = "1--2----3------1"\ndim = "1 1 1"',
]


@pytest.mark.parametrize("text", FORMS)
def test_forms_of_one_quiver(text):
    assert Quiver(text).adjacency == EXPECTED


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings(tmp_path, encoding):
    (tmp_path / "quiver").write_bytes(";é;ü;ß\r\né;0;2;–6\r\nü;–2;0;4\r\nß;6;–4;0\r\n".encode(encoding))
    assert Quiver.from_file(tmp_path / "quiver") == Quiver(DSZ, labels=["é", "ü", "ß"])


def test_objects_of_other_libraries():
    weighted = networkx.DiGraph([("a", "b", {"weight": 2}), ("b", "c", {"weight": 4}), ("c", "a", {"weight": 6})])
    multiple = networkx.MultiDiGraph([("a", "b")] * 2 + [("b", "c")] * 4 + [("c", "a")] * 6)
    assert Quiver(weighted) == Quiver(multiple) == Quiver(sympy.Matrix(DSZ), labels=["a", "b", "c"])
    with pytest.raises(fq.QuiverError, match="undirected"):
        Quiver(weighted.to_undirected())


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[[0,3] [-3,0]]", "rows or, as in Julia, columns"),
        ("0;1.000\n-1.000;0", r"entry \[0\]\[1\].*decimals or thousands"),
        ("0,1,2\n1,0,3\n2,0,0", "first row and column are labels"),
        ("a -> c, b -> c", "order of the nodes is unclear"),
        ("a—b", "typographic dash"),
        ("a -> b, 3", "cannot read '3' as an arrow"),
        ("np.array([[0,3],[-3,0]]).T", "cannot read"),
        ("Transpose[{{0,3},{-3,0}}]", "cannot read"),
        ("[0 3; -3 0]'", "cannot read"),
        ("{{0,3},{-3,0}}/3", "cannot read"),
        ("m{{0,3},{-3,0}}", "cannot read"),
        (r"\begin{pmatrix} 0 & 3 \\ -3 & 0 \end{pmatrix}^T", "after the matrix"),
        ("{{0,3²},{-9,0}}", r"entry \[0\]\[1\]"),
        ("0,3,x\n-3,0,4\n5,-4,0", r"entry \[0\]\[2\]"),
        ("0,3,\n0,0,4\n5,0,0", "row 0 of the table"),
        (",a,b\nc,0,1\nd,0,0", "same labels"),
        ('{"quiver": [[0]], "dims": [1]}', "has the fields"),
        ("quiver = [[0]]\nfi = [1/2]", "TOML"),
        ("//Matrix\n3 2\n0 1\n-1 0\n1 1", "square"),
        ("quiver.csv", "Quiver.from_file"),
        ("", "no matrix"),
    ],
)
def test_what_is_unclear_is_never_guessed(text, message):
    with pytest.raises(fq.QuiverError, match=message):
        Quiver(text)


@pytest.mark.parametrize("text", ["0 " * MAX_BYTES, "[" * 10**5, "-".join(map(str, range(2000)))], ids=len)
def test_limits(text):
    with pytest.raises(fq.SizeLimitError, match="limit"):
        Quiver(text)


@pytest.mark.parametrize("text", ["1,2,3", "{1,2,3}", "(1, 2, 3)", "1 2 3", "[1 2 3]", " [1, 2, 3,] ", "1;2;3"])
def test_vectors(text):
    assert split_vector(text) == ["1", "2", "3"]


def test_a_decimal_comma_in_a_vector_is_unclear():
    with pytest.raises(fq.InputError, match="unclear"):
        split_vector("0,5 -0,5")


@st.composite
def mangled(draw):
    text = draw(st.sampled_from(FORMS))
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(text)))
        patch = draw(st.text("0129-+/.,;:\n\t \"'[]{}()<>=\\&*#e|a\0", max_size=3) | st.text(max_size=2))
        text = text[:start] + patch + text[start + draw(st.integers(0, 6)) :]
    return text


@settings(max_examples=15 * settings.default.max_examples)
@given(mangled() | st.text())
def test_the_reader_gives_a_quiver_or_its_own_error(text):
    try:
        assert Quiver(text).node_count > 0
    except fq.InputError as error:
        assert str(error)


@given(st.binary() | mangled().map(lambda text: text.encode("utf-16", "replace")[:-1]))
def test_so_does_the_decoder(content):
    try:
        assert Quiver(fq.parsing.text.decode(content)).node_count > 0
    except fq.InputError as error:
        assert str(error)
