import pickle
import re
from xml.etree import ElementTree

import nbclient
import nbformat

import flintquiver as fq
from flintquiver import OmS, Quiver, y
from flintquiver.algebra.notebook import html_value


def read(source):
    """The text of well-formed HTML, with ^ and _ before superscripts and subscripts, and | between cells."""
    source = source.replace("<sup>", "<sup>^").replace("<sub>", "<sub>_").replace("&emsp;", " ")
    source = re.sub("</t[dh]>", r"|\g<0>", source)
    return "".join(ElementTree.fromstring(f"<div>{source}</div>").itertext()).replace("\u00a0", " ")


def shown(result):
    return read(result._repr_html_())


def test_a_formula_keeps_its_meaning():
    assert read(html_value(-(y**-12) / 2 + 3 * OmS(1, 1, adams=2) ** 2)) == "−(1/2) y^−12 + 3 Ω_S(1,1;y^2,t^2)^2"
    assert read(html_value((1 + y) / (1 - y**3))) == "(1 + y)/(1 − y^3)"


def test_tables():
    assert shown(fq.table("1--2", (1, 1), (0, 0))) == "d|Ω(d)|(0,1)|1|(1,0)|1|(1,1)|on a wall|"
    assert shown(fq.table("1--2", (1, 1)).read_out("betti")).endswith("(1,1)|1, 0, 1|")
    assert shown(fq.ncdt_series("conifold", 2)).endswith("(1,1)|−y − y^3|")
    assert "C_1 → C_2|(0,0)|(0,1) + (1,0)|−y^−1 − y|" in shown(fq.chambers("1--2", (1, 1)))
    assert "C_0 → C_1|" in shown(fq.all_chambers("1--2", (1, 1)))


def test_the_last_wall_of_a_circle_leads_to_the_first_chamber():
    assert "C_3 → C_1|" in shown(fq.chambers(Quiver.cycle(3, 4, 5), (1, 1, 1)))


def test_a_check_shows_each_value_that_it_found():
    text = shown(fq.CheckReport({"one": y, "two": -y, "three": y}, {"four": "too <slow>"}))
    assert text.startswith("THE ROUTES DISAGREE") and "one, three|y|two|−y|" in text and "four|too <slow>|" in text


def test_trees_and_single_centered_invariants_are_still_a_tuple_and_a_dict():
    trees = fq.flow_trees("a -> b 2; b -> c 1", (1, 1, 1), (2, 1, -3))
    assert "(0,1,1) splits at ζ = (−4,0,0)" in shown(trees[0]) and shown(trees).endswith("Total: −y^−1 − y")
    assert repr(trees) == repr(tuple(trees)) and pickle.loads(pickle.dumps(trees)) == tuple(trees)
    k3 = Quiver.cycle(4, 4, 4)
    solved = fq.solve_single_centered(k3, {(1, 1, 1): "y^-2 + t^-2 + 20 + t^2 + y^2"})
    for values in (fq.single_centered_invariants(k3, (1, 1, 1)), fq.plain_cycle_values(k3), solved):
        assert shown(values) == "d|Ω_S(d)|(1,1,1)|t^−2 + 18 + t^2|"
        assert repr(values) == "{(1, 1, 1): t^-2 + 18 + t^2}" and pickle.loads(pickle.dumps(values)) == values


def test_what_is_long_is_cut_short_and_says_so():
    assert "The first" not in shown(fq.table([[0]], (30,)))
    assert shown(fq.table([[0]], (31,))).endswith("(30)|0|The first 30 of 31 rows. print() shows all.")
    space = fq.higgs_branch(Quiver.kronecker(100), (1, 1))
    assert read(html_value(space)).endswith("(60 more terms)")
    assert read(html_value(space.betti_numbers())).endswith("(159 more)")
    assert read(html_value(space.hodge_numbers())).endswith("h^39,39 = 1, …")


def test_labels_stay_text():
    found = fq.chambers(Quiver([[0, 2], [0, 0]], labels=["<b>&", r"$\(x$"]), (1, 1))
    assert r"on the nodes <b>&, $\(x$" in shown(found)
    assert "<span>$</span><span>\\</span>(x<span>$</span>" in found._repr_html_()


def test_a_finished_progress_bar_leaves_nothing():
    source = "from flintquiver import progress\nprogress.QUIET_SECONDS = 0\n_ = list(progress.tracked('Work', 'abc'))"
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source)])
    (output,) = nbclient.execute(notebook, timeout=60).cells[0].outputs
    assert output.output_type == "display_data" and not output.data
