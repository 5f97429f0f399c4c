"""Every field of a job, alone and together with any other, is honoured or refused."""

import json
from itertools import combinations_with_replacement

import pytest

import flintquiver as fq
from flintquiver.batch.commands import COMMANDS, compute, execute
from flintquiver.batch.jobs import read_jobs
from tests.closed_forms import hilbert_scheme

TRIANGLE = fq.Quiver.cycle(3, 3, 3)
R_CHARGES = [[0, 1, 0], [0, 0, "1/2"], ["1/2", 0, 0]]

QUIVER_FIELDS = {
    "fi": [1, 1, -2],
    "towards": [0, 1, -1],
    "single_centered": {"1,1,1": 7},
    "plain_cycles": True,
    "unknown": "zero",
    "r_charges": R_CHARGES,
    "generalized": True,
    "zero_potential": True,
    "method": "literal",
}
CHOICES = [*QUIVER_FIELDS.items(), ("unknown", "generic"), ("method", "series"), ("c2", 1)]
MODULI_CHOICES = [
    *(("show", [member]) for member in ("point_count", "degree", "elliptic_genus")),
    ("stable", True),
    ("monomial", "c1(T)^2"),
    ("linearization", [0, 1, 0]),
    ("line_bundle", [1, 0, -1]),
    ("order", 1),
    ("cut", [[0, 2]]),
    ("method", "localization"),
]


def tasks(**job):
    return [json.loads(json.dumps(job.task)) for job in read_jobs({"job": [job]})]


def called_directly(function, quiver, plain_cycles=False, **arguments):
    if plain_cycles:
        arguments["single_centered"] = {"1,1,1": fq.t + 1 / fq.t} | arguments.get("single_centered", {})
    return function(quiver, **({"fi": None} if function is fq.coulomb_index else {}) | arguments)


@pytest.mark.parametrize("name", [name for name, command in COMMANDS.items() if "quiver" in command.fields])
def test_each_pair_of_fields(name, monkeypatch):
    command, calls, honoured = COMMANDS[name], [], 0

    def spy(quiver, **arguments):
        calls.append(arguments)
        return command.function(quiver, **arguments)

    monkeypatch.setitem(COMMANDS, name, command._replace(function=spy))
    choices = CHOICES + MODULI_CHOICES if name == "moduli" else CHOICES
    assert set(command.fields) <= {"quiver", "dim", *dict(choices)}
    quiver = fq.Quiver("a -> b 2, b -> c, a -> c") if name in ("higgs", "moduli") else TRIANGLE
    for pair in map(dict, combinations_with_replacement(choices, 2)):
        fields = pair | ({"dim": [1, 1, 1]} if "dim" in command.fields else {})
        try:
            if name == "attractor" and "towards" in pair:  # the function passes on any keyword, but the job need not
                raise TypeError
            expected = called_directly(command.function, quiver, **fields)
        except fq.WallError:
            with pytest.raises(fq.WallError):
                compute(*tasks(command=name, quiver=quiver, **fields))
        except (TypeError, fq.InputError):
            with pytest.raises(fq.JobFileError):
                tasks(command=name, quiver=quiver, **fields)
        else:
            assert compute(*tasks(command=name, quiver=quiver, **fields)) == expected, pair
            # The value alone would not show a field that was dropped but makes no difference on this quiver.
            assert all(calls[-1][field] not in (None, False, "auto") for field in pair.keys() - {"plain_cycles"})
            honoured += 1
    assert honoured or name == "kac"


def test_plain_cycles_over_a_family():
    family = tasks(
        command="coulomb", quiver={"cycle": ["n"] * 3}, dim=[1, 1, 1], plain_cycles=True, **{"for": {"n": "3..5"}}
    )
    assert [compute(task).euler_characteristic() for task in family][:2] == [0, 24]


def test_a_generic_superpotential():
    k3 = {"quiver": {"cycle": [4, 4, 4]}, "dim": [1, 1, 1]}
    assert compute(*tasks(command="coulomb", unknown="generic", **k3)).hodge_numbers()[1] == [0, 20, 0]
    assert compute(*tasks(command="genus", **k3)) == 2 * fq.y**-2 + 20 + 2 * fq.y**2
    (row,) = execute(*tasks(command="single-centered", **k3))["values"]
    assert (row["charge"], fq.from_dict(row["value"])) == ([1, 1, 1], fq.t**-2 + 18 + fq.t**2)


def test_r_charges_by_label_from_a_file_beside_the_job_file(tmp_path):
    (tmp_path / "charges.txt").write_text("b -> c 2")
    job = '[[job]]\ncommand = "genus"\nquiver = "a -> b, b -> c, c -> a"\ndim = [1, 1, 1]\nr_charges = '
    (tmp_path / "jobs.toml").write_text(job + '"charges.txt"')
    assert read_jobs(tmp_path / "jobs.toml")[0].task["r_charges"] == [["0"] * 3, ["0", "0", "2"], ["0"] * 3]
    for charges, message in [('"x -> y, y -> z"', "name the nodes"), ("[[0, 0.5, 0], [0, 0, 0], [0, 0, 0]]", "add up")]:
        (tmp_path / "jobs.toml").write_text(job + charges)
        with pytest.raises(fq.JobFileError, match=message):
            read_jobs(tmp_path / "jobs.toml")


def test_fields_that_are_off_leave_the_id_as_it_was():
    job = {
        "command": "coulomb",
        "quiver": {"cycle": [3, 4, 5]},
        "dim": [1, 2, 2],
        "single_centered": {"1,1,1": "t+1/t"},
    }
    (found,) = read_jobs({"job": [job | {"plain_cycles": False, "generalized": False, "name": "new"}]})
    assert found.id == "e638dfef98d421fe4f1717f9"


def test_the_dim_of_a_file_has_no_effect_on_an_index_job():
    with pytest.warns(fq.InputWarning, match="each node is one center"):
        tasks(command="index", quiver='{"quiver": "1---2", "dim": [2, 3]}')


SHEAVES = {"command": "sheaves", "surface": "P2", "rank": 1, "c1": 0}


def test_a_scan_over_c2():
    scan = tasks(**SHEAVES, c2="1..3")
    assert [fq.from_dict(execute(task)["result"]) for task in scan] == [hilbert_scheme(n) for n in (1, 2, 3)]
    assert tasks(**SHEAVES, chi="1-n", **{"for": {"n": "1..3"}}) == scan


def test_divisors_as_text_and_with_variables():
    common = SHEAVES | {"surface": "F1", "rank": 2, "c2": 2, "for": {"k": "2..3"}, "polarization": ["k", -1]}
    scan = tasks(**common | {"c1": "H - E1"})
    assert scan == tasks(**common | {"c1": [1, -1]})
    assert [compute(task) for task in scan] == [
        fq.sheaf_index("F1", 2, (1, -1), 2, polarization=(k, -1)) for k in (2, 3)
    ]


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({}, "Give c2 or chi"),
        ({"c2": 1, "chi": 5}, "means chi = 0"),
        ({"c2": "n"}, "uses n"),
        ({"c2": 1, "dim": [1]}, "'dim' is no field"),
        ({"c2": 1, "c1": "H", "for": {"H": [1]}}, "may be the variable or the divisor"),
        ({"c2": 1, "polarization": -1}, "not ample"),
        ({"c2": 1, "surface": "K3"}, "K3"),
    ],
)
def test_mistakes_in_a_job_on_sheaves(fields, message):
    with pytest.raises(fq.JobFileError, match=message):
        tasks(**SHEAVES | fields)
