"""The examples in the README and in docs/ run, and print what they show."""

import doctest
import pkgutil
import re
import shlex
from pathlib import Path

import pytest

import flintquiver as fq
from flintquiver.cli import main

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def run_examples(page, capsys):
    """Run the page's blocks in order, and return the names that they define."""
    namespace = {"fq": fq}
    text = page.read_text(encoding="utf-8")
    for language, name, block in re.findall(r"^```(\w+) ?(\S*)\n(.*?)^```", text, re.DOTALL | re.MULTILINE):
        if name:
            Path(name).write_text(block, encoding="utf-8")
        elif language == "pycon":
            namespace = run_session(block, namespace, page.name)
        elif language == "console":
            for example in block.split("$ flintquiver ")[1:]:
                line, _, expected = example.partition("\n")
                main(shlex.split(line))
                printed = "".join(capsys.readouterr())
                assert doctest.OutputChecker().check_output(expected, printed, doctest.ELLIPSIS), printed
        elif language == "sh":
            for line in re.findall(r"^(?:flintquiver|scripts/run) (.*)", block, re.MULTILINE):
                assert main(shlex.split(line)) == 0
                capsys.readouterr()
    return namespace


def run_session(session, namespace, name):
    test, report = doctest.DocTestParser().get_doctest(session, namespace, name, None, 0), []
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
    assert not runner.run(test, out=report.append, clear_globs=False).failed, "".join(report)
    return test.globs


def table_rows(name):
    """The cells of each row of the page's tables, without their headings."""
    text = (ROOT / "docs" / name).read_text(encoding="utf-8")
    lines = re.findall(r"^\|(?!-)(.*)\|\n(?!\|-)", text, re.MULTILINE)
    return [[cell.strip().replace("\\|", "|") for cell in re.split(r"(?<!\\)\|", line)] for line in lines]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples(page, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run_examples(page, capsys)


@pytest.mark.parametrize(("page", "least"), [("coulombhiggs.md", 79), ("other-programs.md", 14)])
def test_each_name_of_another_program_gives_its_value(page, least, capsys):
    namespace = run_examples(ROOT / "docs" / page, capsys)
    calls = [(call.strip("`"), value.strip("`")) for _, call, value, *_ in table_rows(page) if call]
    assert len(calls) >= least and all(value for _, value in calls)
    run_session("".join(f">>> {call}\n{value}\n" for call, value in calls), namespace, page)


def test_every_step_has_a_coulombhiggs_name():
    calls = "".join(call for _, call, *_ in table_rows("coulombhiggs.md"))
    assert [name for name in fq.steps.__all__ if f"steps.{name}(" not in calls] == []


@pytest.mark.parametrize("row", table_rows("equations.md"), ids=lambda row: row[1])
def test_the_function_and_the_test_of_each_equation_exist(row):
    *_, functions, test = row
    for name in functions.replace("`", "").split(", "):
        assert callable(pkgutil.resolve_name(f"flintquiver.{name}"))
    file, name = test.strip("`").split("::")
    assert f"\ndef {name}(" in (ROOT / "tests" / file).read_text(encoding="utf-8")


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
