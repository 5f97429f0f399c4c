"""The examples in the README and in docs/ run, and print what they show."""

import doctest
import re
import shlex
from pathlib import Path

import pytest

import flintquiver as fq
from flintquiver.cli import main

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples(page, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    namespace = {"fq": fq}
    text = page.read_text(encoding="utf-8")
    for language, name, block in re.findall(r"^```(\w+) ?(\S*)\n(.*?)^```", text, re.DOTALL | re.MULTILINE):
        if name:
            Path(name).write_text(block, encoding="utf-8")
        elif language == "pycon":
            test, report = doctest.DocTestParser().get_doctest(block, namespace, page.name, None, 0), []
            runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
            assert not runner.run(test, out=report.append, clear_globs=False).failed, "".join(report)
            namespace = test.globs
        elif language == "console":
            for example in block.split("$ flintquiver ")[1:]:
                line, _, expected = example.partition("\n")
                main(shlex.split(line))
                printed = "".join(capsys.readouterr())
                assert doctest.OutputChecker().check_output(expected, printed, doctest.ELLIPSIS), printed
    if page.name == "coulombhiggs.md":
        calls = re.findall(r"^\| `[^|]+\| `([^`]+)` \|", text, re.MULTILINE)
        source = "\n".join(f"assert {call}, {call!r}" for call in calls)
        exec(compile(source, page.name, "exec"), namespace)
        assert len(calls) > 60
        assert [name for name in fq.steps.__all__ if f"steps.{name}(" not in text] == []


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_the_notebook_runs():
    """Its cells assert the paper's results."""
    import nbclient
    import nbformat

    notebook = nbclient.execute(nbformat.read(ROOT / "docs" / "paper-examples.ipynb", as_version=4), cwd=ROOT)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    assert {"text/latex", "image/png"} <= {kind for output in outputs for kind in output.get("data", ())}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    targets = re.findall(r"\]\((?!https:)([^)#]+)[^)]*\)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_every_public_name_is_in_the_reference():
    reference = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    assert [name for name in fq.__all__ if not re.search(rf"`{name}\b", reference)] == []
