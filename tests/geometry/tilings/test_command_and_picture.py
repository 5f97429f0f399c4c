import json
import random
import shlex

import numpy as np
import pytest

import flintquiver as fq
from flintquiver.cli import main
from flintquiver.formats.figures.tilings import periodic_layout
from tests.geometry.tilings.plain import random_tiling


@pytest.fixture
def run(capsys):
    def run(line, status=0):
        assert main(["tiling", *shlex.split(line)]) == status
        return "".join(capsys.readouterr()).strip()

    return run


@pytest.mark.parametrize(
    ("line", "printed"),
    [
        ("'x y z - x z y' --size 1", "(0)  1\n(1)  -y^3"),
        ("C3 --size 2 --format unrefined", "(0)  1\n(1)  -1\n(2)  3"),
        ("C3 --size 2 --crystals --unsigned --format totals", "0  1\n1  1\n2  3"),
        ("C3 --size 1 --crystals --slope -1,0 --format mathematica", "1 - y^(-1)*x[0]"),
        ("conifold --size 1 --node 1 --method crystals --format csv", "d0,d1,coefficient\n0,0,1\n0,1,1"),
        ("C3/Z3 --dim 1,1,0 --fi 0,0,0 --towards 1,-1,0", "y^-2 + 1 + y^2"),
        ("C3/Z3 --dim 1,1,0 --attractor", "0"),
        ("C3/Z3 --dim 1,1,1 --format betti", "b_2 = 1, b_4 = 1, b_6 = 1"),
        ("F0 --dim 1,1,1,1 --attractor --format euler", "4"),
        ("C3/Z3 --dim 1,1,1 --attractor --slope 0,1 --format latex", "-y^{-1} - 2 y"),
    ],
)
def test_the_command(run, line, printed):
    assert run(line) == printed


def test_what_the_command_shows_can_be_read_back(run, tmp_path):
    (tmp_path / "dp2.txt").write_text(shown := run("dP2"), encoding="utf-8")
    assert run(str(tmp_path / "dp2.txt")) == shown and "5 points on the boundary, 1 inside" in shown
    record = json.loads(run("F1 --size 4 --node 2 --crystals --slope 2,-1 --format json"))
    series = fq.crystal_series(fq.Tiling(**record["tiling"]), 4, node=record["node"], slope=record["slope"])
    assert {tuple(row["dim"]): fq.from_dict(row["result"]) for row in record["series"]} == series
    assert sum(row["matchings"] for row in json.loads(run("F1 --format json"))["toric_diagram"]) == 8


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("C3 --size 2 --dim 1", "--dim has no meaning with --size"),
        ("C3 --size 2 --slope 1,0", "Add --crystals"),
        ("C3 --size 2 --crystals --method crystals", "--method has no meaning"),
        ("C3 --dim 1 --node 0", "--node has no meaning"),
        ("C3 --dim 1 --slope 1,0", "Add --attractor"),
        ("C3 --dim 1 --attractor --fi 1", "--fi has no meaning"),
        ("C3 --dim 1 --format csv", "is for a series"),
        ("C3 --size 1 --format euler", "is for one index"),
        ("C3 --dim 1 --attractor --slope 1,0 --format betti", "--slope has no meaning"),
        ("C3 --crystals", "Add --size"),
        ("C3 --format latex", "text or json"),
        ("my-tiling.txt", "cannot read the file"),
        ("'x y z + x z y'", "change the sign"),
        ("F0 --size 1000", "Use a smaller size"),
    ],
)
def test_refusals(run, line, message):
    assert message in run(line, status=2)


def test_the_terms_cover_the_plane_once():
    """Each term closes, + and − terms turn in opposite senses, and together they fill one period."""
    rng = random.Random(0)
    for tiling in [*map(fq.Tiling, fq.Tiling.names()), *(random_tiling(rng) for _ in range(15))]:
        _, steps, (first, second) = periodic_layout(tiling)
        areas = []
        for sign, terms in ((1, tiling.plus), (-1, tiling.minus)):
            for corners in (np.cumsum(steps[list(term)]) for term in terms):
                assert abs(corners[-1]) < 1e-9
                areas.append(sign * (corners.conj() * np.roll(corners, -1)).imag.sum() / 2)
        assert abs(sum(areas)) == pytest.approx(sum(map(abs, areas))) == first * second.imag
        assert abs(steps).min() > 0.01


def test_the_picture(run, tmp_path):
    diagram, quiver = fq.plot(fq.Tiling("C3/Z3")).axes
    assert {text.xy: int(text.get_text()) for text in diagram.texts} == fq.Tiling("C3/Z3").toric_diagram
    assert {text.get_text() for text in quiver.texts} == {"0", "1", "2"}
    run(f"C3 --plot {tmp_path / 'c3.svg'}")
    assert (tmp_path / "c3.svg").stat().st_size > 1000
