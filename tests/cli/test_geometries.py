"""A surface or a tiling wherever a quiver goes."""

import json

import pytest

import flintquiver as fq
from flintquiver.cli import main


@pytest.mark.parametrize(
    ("name", "geometry", "note"),
    [
        ("F0", fq.Surface.named("F0"), "surface F0"),
        (r"\mathbb{P}^1 \times \mathbb{P}^1", fq.Surface.named("F0"), "write tiling:F0"),
        ("tiling:F0", fq.Tiling("F0"), ""),
        ("surface:dP_5", fq.Surface.named("dP5"), ""),
        ("Y^{3,2}", fq.Tiling("Y32"), "potential is left out"),
        ("dP3.b", fq.Tiling("dP3.b"), "tiling dP3.b"),
    ],
)
def test_a_name_gives_its_quiver(name, geometry, note, capsys):
    assert main(["show", name, "--format", "json"]) == 0
    out, err = capsys.readouterr()
    assert fq.Quiver(json.loads(out)["quiver"]) == fq.Quiver(geometry) == geometry.quiver
    assert note in err and bool(err) == bool(note)


def test_a_file_wins_and_a_folder_does_not(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "F0").write_text("a -> b")
    (tmp_path / "P2").mkdir()
    assert "order: a, b" in run("show F0") and "order: 0, 1, 2" in run("show P2")
    assert "cannot read the file" in run("show F9", status=2)


@pytest.mark.parametrize("line", ["chambers F0 --dim 1,1,1,0", "scattering P2 --dim 1,1,0", "index P2 --fi 3,1,-4"])
def test_the_commands_take_names(run, line):
    command, name, options = line.split(" ", 2)
    assert run(line) == run(f"{command} '{fq.Surface.named(name).quiver.to_mathematica()}' {options}")


def test_the_functions_take_the_objects():
    for plane in fq.Surface.named("P2"), fq.Tiling("P2"):
        assert fq.coulomb_branch(plane, (1, 1, 2)) == fq.coulomb_branch(plane.quiver, (1, 1, 2))
        assert fq.collinear_index(plane, (3, 1, -4)) == fq.collinear_index(plane.quiver, (3, 1, -4))
    assert fq.plot(fq.Surface.named("P2")).axes


def test_the_fibre_of_f1():
    assert fq.sheaf_index("F_1", 2, "f", 2, polarization="H + 2f") == fq.sheaf_index(
        "F1", 2, "H - E1", 2, polarization=(3, -2)
    )
    with pytest.raises(fq.SurfaceError):
        fq.sheaf_index("dP2", 2, "f", 2)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_tiling_as_people_save_it(run, tmp_path, encoding):
    (file := tmp_path / "w.txt").write_bytes("Le modèle\r\n\r\nW =\xa0x y z – x z y \r\n".encode(encoding))
    assert run(f"tiling {file} --size 2") == run("tiling tiling:C3 --size 2")
    file.write_bytes(" ".encode(encoding))
    assert "is empty" in run(f"tiling {file}", status=2)


@pytest.mark.parametrize("command", ["chambers", "coulomb", "coulomb --from-attractor", "table", "attractor", "check"])
def test_zero_for_the_unknowns_of_a_geometry_warns(command, capsys):
    def warnings(source, options):
        assert main([*command.split(), source, *options.split()]) == 0
        return capsys.readouterr().err.count("--unknown zero misses the geometric invariant at (1,1,1,1)")

    point = "--dim 1,1,1,1 --unknown zero"
    assert warnings("F0", point) == warnings("tiling:F0", point) == 1
    assert not warnings(fq.Surface.named("F0").quiver.to_mathematica(), point)
    assert not warnings("F0", f"{point} --single-centered 1,1,1,1=0") and not warnings("F0", "--dim 1,1,1,1")
    assert not warnings("F0", "--dim 1,0,1,1 --unknown zero")


def test_zero_for_the_unknowns_of_a_geometry_warns_in_python_and_in_jobs():
    plane = fq.Surface.named("P2")
    for source in plane, plane.quiver, fq.Tiling("P2"), fq.Quiver(fq.Tiling("P2").quiver, ["a", "b", "c"]):
        with pytest.warns(fq.InputWarning, match=r"at \(2,2,2\).*tiling_index.*sheaf_index"):
            fq.table(source, (2, 2, 3), single_centered={(1, 1, 1): 0}, unknown="zero")
    with pytest.warns(fq.InputWarning, match=r'unknown = "zero" misses .* \(1000000000,'):
        job = {"command": "coulomb", "quiver": "surface:P2", "dim": [10**9] * 3, "unknown": "zero"}
        assert fq.estimate_batch({"job": [job]}).refused == 1
    with pytest.warns(fq.InputWarning, match=r'"generic" misses .* \(1,1,1\)'):
        assert fq.coulomb_branch(plane, (1, 1, 1), unknown="generic").hodge_numbers() == [[1, 1], [1, 1]]
    sheaves = fq.coulomb_branch(*fq.sheaf_quiver(plane, 1, 0, 2), unknown="zero")
    assert sheaves == fq.coulomb_branch(plane, *fq.sheaf_quiver(plane, 1, 0, 2)[1:], unknown="zero")
    assert sheaves == fq.sheaf_index(plane, 1, 0, 2, method="quiver") == fq.tiling_index("P2", (1, 2, 2))
    assert fq.chi_y_genus(plane, (1, 1, 1)) == 0
