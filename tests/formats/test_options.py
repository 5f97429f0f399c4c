import json

import pytest

import flintquiver as fq
from flintquiver.formats.options import OPTIONS, restored_arguments
from flintquiver.formats.writing import input_fields


@pytest.mark.parametrize(
    ("name", "text", "in_a_job", "recorded"),
    [
        ("dim", "(1, 2)", [1, 2], [1, 2]),
        ("fi", "0.5 -2/4", [0.5, "-1/2"], ["1/2", "-1/2"]),
        ("charges", ("1,0", "{0,1}"), [[1, 0], "0 1"], [[1, 0], [0, 1]]),
        ("r_charges", "[[0,2/3],[1,0]]", [[0, "2/3"], [1, 0]], [["0", "2/3"], ["1", "0"]]),
        ("single_centered", ("1,1=2*t",), {"1,1": "t+t"}, [{"charge": [1, 1], "value": (2 * fq.t).to_dict()}]),
    ],
)
def test_a_flag_and_a_job_give_one_record(name, text, in_a_job, recorded):
    for given in (text, in_a_job):
        fields = json.loads(json.dumps(input_fields({name: OPTIONS[name].read(given)})))
        assert fields == {name: recorded} == input_fields(restored_arguments(fields))


def test_an_added_option_is_recorded_only_if_set():
    defaults = {name: OPTIONS[name].read(None) for name in ("fi", "r_charges", "plain_cycles", "single_centered")}
    assert input_fields(defaults) == {"fi": None, "single_centered": []}
    assert input_fields({"plain_cycles": True}) == {"plain_cycles": True}


@pytest.mark.parametrize(("name", "value"), [("generalized", "no"), ("unknown", "none"), ("single_centered", 20)])
def test_a_value_of_the_wrong_kind_is_refused(name, value):
    with pytest.raises(fq.InputError, match="Give"):
        OPTIONS[name].read(value)
