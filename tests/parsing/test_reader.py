import json

import networkx
import numpy as np
import pandas
import pytest
import sympy
from hypothesis import given, settings, strategies as st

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
    "nodes: u; d; s; d <- u 2; d -> s 4; s -> u 6",
    "3 -> 1 6, 1 -> 2 2, 2 -> 3 4",
    "Graph[{1 -> 2, 1 \\[DirectedEdge] 2, " + "2 -> 3, " * 4 + "3 -> 1, " * 5 + "3 -> 1}]",
    "source,target,weight\n0,1,2\n1,2,4\n2,0,6",
    "a b 2\nb c 4\nc a 6",
    "7,5,6,7--5----6------7",
    'Quiver.from_string("a--b, b----c,c------a")',
    ",a,b,c\na,,2,-6\nb,-2,,4\nc,6,-4,",
    "Title\n;;c;a;b\n;a;-6;;2\n;b;4;-2;\n;c;;6;-4",
    ",2,-6\n-2,,4\n6,-4,",
    ",source,target,x\nsource,0,2,-6\ntarget,-2,0,4\nx,6,-4,0",
    "Arrows from row to column\n0 2 -6\n-2 0 4\n6 -4 0",
    ",source,target,weight\n0,0,1,2\n1,1,2,4\n2,2,0,6",
    "My arrows\nWeight;Note;Target;Source\n2,0;first, of all;2;1\n4;;3;2\n6;7;1;3",
    "   source  target  weight\n0       0       1       2\n1       1       2       4\n2       2       0       6",
    "source,target,key,weight\n0,1,0,1\n0,1,1,1\n1,2,0,4\n2,0,0,6",
    "nodes: u d s\nfrom,to,arrows\ns,u,6\nd,s,4\nu,d,2",
    "nodes: u d s\ns u 6\nd s 4\nu d 2",
    "O(-1) -> O 2, O -> O(1,0)[1]: 4, O(1,0)[1] -> O(-1) x6",
    'digraph Q { // three\n rankdir=LR; node [color="#f00"]; c; a [label="x;y"]; b\n'
    ' c -> a; c -> a [label=X12]; a -> b [label="4"] /* and */; edge [weight=6]; b -> c }',
    "source,target,weight\n2,0.0,6\n0,1.0,2\n1,2.0,4",
    "#,from,to,n\n#N/A,0,1,2\n2,1,2,4\n# a comment\n3,2,0,6",
    "digraph { a -> b 2; b -> c 4; c -> a 6 }",
    "Mat = 2 ( {\n {0, 1, -3},\n {-1, 0, 2}, {3, -2, 0}\n } );",
    "<< CoulombHiggs`\nm = 2{{0,1,-3},{-1,0,2},{3,-2,0}};\nSimplify[HiggsBranchFormula[m, {1,0,-1}, {1,1,1}]]",
    "a quiver with 3 vertices and 12 arrows\nadjacency matrix:\n[0 2 0]\n[0 0 4]\n[6 0 0]",
    "Quiver with adjacency matrix [0 2 0; 0 0 4; 6 0 0]",
    'gap> Q := Quiver(["u","v","w"], [' + '["u","v","a"], ' * 2 + "[2,3], " * 4 + "[3,1], " * 5 + "[3,1]]);",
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
        ("a -> c, b -> c", "order of the nodes is unclear.*'nodes: a c b;'.*'nodes: a b c;'"),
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
        ("from,to,count\nx,y,some 3\ny,z,4", "row 1 .* count 'some 3'"),
        ("x,y,some 3\ny,z,4", "row 1 .* count 'some 3'"),
        ("from,to,count\nx,y,1\ny,z", "row 2 .* no count"),
        ("from,to,count\nx,y,1\nSum,,1", "row 2 .*Sum.* no head"),
        ("x,y,1\n,z,1", "row 2 .* no tail"),
        ("from,to,count\nx,y,1,5", "more cells than the header"),
        ("from,to,count\nx,y,1.000", "decimals or thousands"),
        ("from,to,count,weight\nx,y,1,2", "could each count"),
        ("year,from,to\n2013,x,y", "whether the column 'year' counts"),
        ("Source,Target,Type\nx,y,Undirected", "undirected"),
        ("from,to\n#REF!,y\ny,z", "'#REF!' in place of a node"),
        ("from,to", "no arrows"),
        ("1 2\n1 2\n2 3\n1 3", "add the header source,target"),
        (",a,b\na,,3\nb,,", r"entry \[1\]\[0\]"),
        ("graph { a -- b }", "undirected"),
        ("digraph { a -> b [dir=back] }", "dir=back"),
        ('digraph { a -> b [label="3 arrows"] }', "label '3 arrows'"),
        ("digraph { a -> b [label=3, weight=2] }", "label or the weight"),
        ("strict digraph { a -> b; a -> b }", "strict"),
        ("digraph { a -> {b c} }", "cannot read"),
        ("Mat={{0,3},{-3,0}}; Nvec={1,1}; Mat=-Mat", "cannot read 'Mat=-Mat'"),
        ("Mat={{0,3},{-3,0}}; Nvec={1,1}; fi={1,-1}", "nothing else"),
        ("Other[{{0,3},{-3,0}},{1,-1}]", r"cannot read 'Other\[\{'"),
        ('Quiver(2, [[1,3,"a"]])', "leaves out"),
    ],
)
def test_what_is_unclear_is_never_guessed(text, message):
    with pytest.raises(fq.QuiverError, match=message):
        Quiver(text)


@pytest.mark.parametrize(
    ("text", "doubt", "as_taken", "other"),
    [
        ("1-3,2-3", "go by number", "1,3,2,1-3,2-3", "1,2,3,1-3,2-3"),
        ("1 2\n1 2\n1 2", "3 rows of arrows", "[[1,2],[1,2]]", "source target\n1 2\n1 2\n1 2"),
        ("0,1,3\n1,2,4\n2,0,5", "3 rows of arrows", "[[0,1,3],[1,2,4],[2,0,5]]", "from,to,n\n0,1,3\n1,2,4\n2,0,5"),
        ("O -> O(2)", "may instead be a label", "O -> O 2", "O -> O(2) 1"),
        ("from,to,label\na,b,3", "taken as the number", "from,to,weight\na,b,3", "from,to\na,b"),
        ("from,to\n0,1,2\n1,1,2", "number the rows", "from,to,n\n0,1,2\n1,1,2", "id,from,to\n0,1,2\n1,1,2"),
        ("digraph {a->b [label=1]; a->b [label=2]}", "be names", "digraph {a->b [label=3]}", "digraph {a->b; a->b}"),
    ],
)
def test_a_second_reading_is_named_and_both_can_be_asked_for(text, doubt, as_taken, other):
    with pytest.warns(fq.InputWarning, match=doubt) as caught:
        taken = Quiver(text).adjacency
    assert len(caught) == 1 and taken == Quiver(as_taken).adjacency != Quiver(other).adjacency


def test_frames():
    graph = networkx.MultiDiGraph([(0, 1)] * 2 + [(1, 2)] * 4 + [(2, 0)] * 6)
    arrows = networkx.to_pandas_edgelist(graph, edge_key="key").rename_axis("edge")
    assert Quiver(arrows) == Quiver(arrows[::-1]) == Quiver(networkx.to_pandas_adjacency(graph)) == Quiver(DSZ)
    assert Quiver(pandas.DataFrame(DSZ, columns=list("xyz"))) == Quiver(DSZ, labels=list("xyz"))
    with pytest.warns(fq.InputWarning, match="by label"):
        assert Quiver(pandas.DataFrame({"target": ["a"], "source": ["b"]})) == Quiver("b-a")
    with pytest.raises(fq.QuiverError, match=r"row 2 .* no count"):
        Quiver(pandas.DataFrame({"source": [0, 1], "target": [1, 2], "weight": [3, None]}))


def test_labels_with_twists():
    assert Quiver("O -> O(1), O(1) -> O(2)") == Quiver("a-b-c", labels=["O", "O(1)", "O(2)"])
    assert Quiver("nodes: O(1,0), O\nO -> O(1,0)").labels == ("O(1,0)", "O")


@pytest.mark.parametrize(
    "text",
    [
        "In[1]:= Cvec = {1/2, -1/3}; (* FI *) Nvec = {2, 3}\nIn[2]:= Mat =\n {{0, 3},\n {-3, 0}};",
        "z = {1/2, -1/3}; CoulombBranchFormula[3{{0,1},{-1,0}}, z, {2,3}] // Expand",
        'quiver = "a -> b 3"\ndim = {b = 3, a = 2}\nfi = "b=-1/3, a=1/2"',
    ],
)
def test_problems_with_dim_and_fi(text):
    quiver, dim, fi = fq.load_problem(text)
    assert (quiver.adjacency, dim, tuple(map(str, fi))) == (((0, 3), (0, 0)), (2, 3), ("1/2", "-1/3"))


def test_a_thousand_nodes():
    chain = np.eye(1000, k=1)
    assert Quiver(chain - chain.T) == Quiver("from,to\n" + "\n".join(f"{i},{i + 1}" for i in range(999)))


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


@pytest.mark.filterwarnings("ignore::flintquiver.InputWarning")
@settings(max_examples=15 * settings.default.max_examples)
@given(mangled() | st.text())
def test_the_reader_gives_a_quiver_or_its_own_error(text):
    try:
        assert Quiver(text).node_count > 0
    except fq.InputError as error:
        assert str(error)


@pytest.mark.filterwarnings("ignore::flintquiver.InputWarning")
@given(st.binary() | mangled().map(lambda text: text.encode("utf-16", "replace")[:-1]))
def test_so_does_the_decoder(content):
    try:
        assert Quiver(fq.parsing.text.decode(content)).node_count > 0
    except fq.InputError as error:
        assert str(error)
