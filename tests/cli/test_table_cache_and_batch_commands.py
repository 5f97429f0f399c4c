import csv
import json

import flintquiver as fq

KRONECKER = "[[0,3],[-3,0]]"


def test_table_formats(run):
    line = "table [[0,3,0],[0,0,4],[2,0,0]] --dim 1,1,2 --fi 1,-1,0"
    table = fq.table(fq.Quiver.cycle(3, 4, 2), (1, 1, 2), (1, -1, 0))
    assert run(line) == f"{table}\n" and table.walls
    rows = list(csv.DictReader(run(f"{line} --format csv").splitlines()))
    assert rows[-3] == {"d0": "1", "d1": "1", "d2": "0", "status": "ok", "index": "y^-2 + 1 + y^2"}
    assert rows[-2] == {"d0": "1", "d1": "1", "d2": "1", "status": "wall", "index": ""}
    records = [json.loads(text) for text in run(f"{line} --format jsonl").splitlines()]
    assert {tuple(row["dim"]): fq.from_dict(row["result"]) for row in records if row["status"] == "ok"} == table
    assert [row["status"] for row in records] == [row["status"] for row in rows]
