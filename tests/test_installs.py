"""The package reads its public names from its source, and must also work where that is zipped or absent."""

import compileall
import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import flintquiver as fq

PROGRAM = """
import json, sys
sys.path.insert(0, sys.argv[1])
import flintquiver as fq
print(json.dumps([fq.__file__, fq.__all__, str(fq.higgs_branch(fq.Quiver.kronecker(3), (1, 1))), fq.table.__name__]))
"""


@pytest.mark.parametrize("form", ["zip", "bytecode"])
def test_an_install_without_source_files(form, tmp_path):
    root = tmp_path / "install"
    shutil.copytree(Path(fq.__file__).parent, root / "flintquiver", ignore=shutil.ignore_patterns("__pycache__"))
    if form == "zip":
        root = shutil.make_archive(root, "zip", root)
    else:
        assert compileall.compile_dir(root, quiet=1, legacy=True)
        for source in list(root.rglob("*.py")):
            source.unlink()
    output = subprocess.run([sys.executable, "-c", PROGRAM, root], capture_output=True, check=True).stdout
    file, *found = json.loads(output)
    assert file.startswith(str(root))
    assert found == [fq.__all__, "y^-2 + 1 + y^2", "table"]
