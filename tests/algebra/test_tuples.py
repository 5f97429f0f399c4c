import copy
import pickle

import pytest

import flintquiver as fq


@pytest.mark.parametrize(
    ("make", "name", "value"),
    [
        (lambda: fq.sheaf_quiver("P2", 1, 0, 3), "nodes", fq.Surface.named("P2").nodes),
        (lambda: fq.chambers("a--b", (1, 1)), "_labels", ("a", "b")),
    ],
)
def test_copies_keep_what_is_not_a_field(make, name, value):
    original = make()
    changed = original._replace(dim=(7, 7))
    assert (len(changed), changed.dim, type(changed)) == (3, (7, 7), type(original))
    for other in (changed, original.__replace__(), copy.deepcopy(original), pickle.loads(pickle.dumps(changed))):
        assert getattr(other, name) == value
    with pytest.raises(AttributeError, match="immutable"):
        setattr(changed, name, ())
