import shlex

import pytest

from flintquiver.cli import main


@pytest.fixture
def run(capsys):
    """Run a command line, check its exit status, and return what it printed."""

    def run(line, status=0):
        found = main(shlex.split(line))
        out, err = capsys.readouterr()
        assert found == status, err
        if status == 2:
            assert out == "" and err.startswith("error: ") and err.count("\n") == 1
        return err if status == 2 else out

    return run
