import json

import flintquiver as fq
from flintquiver.cli import main

K3 = "[[0,4,0],[0,0,4],[4,0,0]]"


def test_single_centered_as_data(capsys):
    main(
        ["single-centered", K3, "--dim", "1,1,1", "--r-charges", "[[0,2/3,0],[0,0,2/3],[2/3,0,0]]", "--format", "json"]
    )
    [row] = json.loads(capsys.readouterr().out)["values"]
    assert (row["charge"], fq.from_dict(row["value"])) == ([1, 1, 1], fq.cyclic_single_centered((4, 4, 4)))


def test_single_centered_without_a_cycle_says_so(capsys):
    main(["single-centered", K3, "--dim", "1,1,0"])
    assert "No charge has an oriented cycle" in capsys.readouterr().out


def test_remedies_name_options(capsys):
    assert main(["genus", "[[0,2,0],[0,0,2],[2,0,0]]", "--dim", "2,2,2"]) == 2
    assert "--unknown zero" in capsys.readouterr().err
    assert main(["genus", K3, "--dim", "2,2,2", "--method", "localization"]) == 2
    assert "--method series" in capsys.readouterr().err
