"""LaTeX for a page says what the plain LaTeX says, compiles, and stays within the margins."""

import re
import shutil
import subprocess
from fractions import Fraction

import pytest

import flintquiver as fq
from flintquiver import OmS, Quiver, y
from flintquiver.algebra.page import page_text
from flintquiver.algebra.printing import mathematica_text
from flintquiver.algebra.tables import indices_to_latex, indices_to_mathematica, latex_table, quiver_to_page

KRONECKER, TRIANGLE = Quiver.kronecker(3), Quiver.cycle(4, 4, 4)
LABELS = ["α₁", "Ω(-1)", '[é$\\ 中--|"', "*50% & _ ^ ~ #{", "".join(map(chr, range(0xA1, 0x180))), "W" * 90]


def bare(source):
    return re.sub(r"\\penalty900|\\left|\\right|\\raggedright|\\tabularnewline|\{\}|[\s$&]", "", source)


def test_breaking_a_sum_loses_nothing():
    long_sum = fq.Laurent({power: (-7) ** (power % 60) for power in range(900)})
    for index in (long_sum, fq.coulomb_branch(TRIANGLE, (2, 2, 3))):
        parts = re.findall(r"\$\\displaystyle(.*?)\$", index.to_latex(page=True), re.DOTALL)
        assert bare("".join(parts)) == bare(index.to_latex())
        assert (len(parts) > 1) == (index is long_sum)
        assert bare(index.to_latex()) in bare(indices_to_latex([((1,), index)]))


def test_a_long_fraction_becomes_a_quotient_of_brackets():
    numerator = sum(y**power for power in range(0, 40, 3))
    source = (-numerator * OmS(1, 1) / (1 - 2 * y)).to_latex(page=True)
    assert bare(f"-({numerator.to_latex()}){OmS(1, 1).to_latex()}/(1 - 2 y)") in bare(source)


def test_a_short_fraction_has_no_needless_brackets():
    value = (1 + y**2) / (1 - y)
    assert r"\frac{1 + y^{2}}{1 - y}" in value.to_latex(page=True) and r"\left" not in value._repr_latex_()
    assert value.to_latex() == r"\frac{\left(1 + y^{2}\right)}{1 - y}"


def test_walls_are_marked():
    rows = [((1, 0), y**0), ((1, 1), None)]
    assert indices_to_mathematica(rows) == '{Om[{1,0},y] -> 1,\n Om[{1,1},y] -> Missing["OnAWall"]}'
    assert "$(1,1)$ & {on a wall}" in indices_to_latex(rows)
    assert r"\Omega(1,1) &\quad \text{on a wall}" in indices_to_latex(rows, page=False)


def test_words_stay_words():
    assert page_text("ζ₂ Γω") == r"$\zeta$${}_{2}$ $\Gamma$$\omega$"
    assert page_text("í $x_") == r"\'{\i} \$x\_"
    assert mathematica_text('a"\\α\n') == r'"a\"\\\:03b1\:000a"'


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_it_compiles_and_nothing_overflows(tmp_path):
    product = OmS(*range(30)) * OmS(1, 1, 1) * OmS(1, 1, 2) * OmS(1, 2, 1) ** 2 * OmS(2, 1, 1) * OmS(2, 2, 1, adams=2)
    values = [
        fq.higgs_branch(KRONECKER, (5, 6)),
        fq.higgs_branch(KRONECKER, (19, 20)),
        fq.stack_invariant(KRONECKER, (4, 4)),
        fq.coulomb_branch(TRIANGLE, (2, 2, 3)),
        7**200 * y + Fraction(3**100, 2**130) + product / (1 - y),
    ]
    parts = [
        *(value.to_latex(page=True) for value in values),
        latex_table(("name", "dim", "value"), zip(LABELS, [tuple(range(12))] * 5, values, strict=False)),
        indices_to_latex(fq.table(TRIANGLE, (3, 3, 3), (1, -1, 0), unknown="zero").rows()),
        fq.with_multiplier(fq.higgs_branch, Quiver.kronecker(1), (2, 2), (1, -1)).to_latex(page=True),
        quiver_to_page(LABELS[:3], TRIANGLE.dsz),
        quiver_to_page(LABELS[3:], TRIANGLE.dsz),
        quiver_to_page([str(node) for node in range(41)], Quiver.subspace(40).dsz),
    ]
    body = "\n\n".join(parts)
    preamble = r"\documentclass{article}\usepackage{amsmath,longtable}\begin{document}"
    (tmp_path / "page.tex").write_text(f"{preamble}\n{body}\n\\end{{document}}\n", encoding="ascii")
    command = ["pdflatex", "-draftmode", "-halt-on-error", "-interaction=nonstopmode", "page.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace", timeout=60)
    assert done.returncode == 0, done.stdout[-2000:]
    assert re.findall(r"Overfull.*", done.stdout) == []


def test_a_list_of_hodge_numbers_that_is_split_leaves_no_bare_backslash():
    source = latex_table(["h"], [[fq.higgs_branch(Quiver.kronecker(200), (1, 1)).hodge_numbers()]])
    assert source.count("$") > 2 and not re.search(r"\\[$\n]", source)
