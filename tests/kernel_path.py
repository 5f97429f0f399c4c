"""Running a call on the compiled kernel, however small it is."""

from unittest.mock import patch

from flintquiver.engine import paths


def on_kernel():
    """Inside this, every job but those with method="plain" goes to the kernel."""
    return patch.object(paths, "choose_path", lambda *costs: "kernel")


def on_both_paths(function, *arguments, **options):
    """The result, which must be the same from FLINT and from the kernel."""
    with patch.object(paths, "choose_path", lambda *costs: "flint"):
        expected = function(*arguments, **options)
    with on_kernel():
        assert function(*arguments, **options) == expected
    assert not paths.state.has_failed
    return expected
