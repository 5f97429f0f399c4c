"""The public names, and what importing the package loads."""

import subprocess
import sys

import flintquiver as fq


def test_every_public_name_exists_and_is_documented():
    assert {"coulomb_branch", "sheaf_index", "steps", "y", "__version__"} <= set(fq.__all__) <= set(dir(fq))
    assert [name for name in fq.__all__ if not getattr(fq, name).__doc__] == []


def test_a_small_call_loads_only_what_it_needs():
    program = "import sys, flintquiver as fq; fq.coulomb_branch([[0, 3], [0, 0]], (1, 2)); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout.split()
    parts = {".".join(name.split(".")[:2]) for name in loaded}
    assert "flintquiver.engine" in parts
    assert not parts & {
        f"flintquiver.{name}"
        for name in ("batch", "centers", "cli", "formats", "geometry", "potential", "steps", "trees")
    }
    assert not parts & {"click", "distributed", "matplotlib", "numba", "sympy", "tqdm"}
