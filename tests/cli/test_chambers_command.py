import json


def test_four_nodes_give_all_chambers(run):
    lines = run("chambers a--b---c--d --dim 1,1,1,1 --format euler").splitlines()
    assert [line.rpartition(": ")[2] for line in lines[:2]] == ["0", "12"]
    assert len(lines) == 5 and all(line.startswith("wall from 0 to 1 at") for line in lines[2:])


def test_the_record_of_all_chambers(run):
    record = json.loads(run("chambers 1-2--3---1 --dim 1,1,1 --all --zero-potential --format json"))
    assert record["zero_potential"] is True
    assert [(wall["before"], wall["after"]) for wall in record["walls"]] == [(0, 1), (0, 2), (1, 2)]


def test_options_that_need_a_path(run):
    assert "--start has no meaning" in run("chambers a--b --dim 1,1 --all --start 1,-1 --end -1,1", status=2)
    assert "--plot has no meaning" in run("chambers a-b-c-d --dim 1,1,1,1 --plot picture.png", status=2)
