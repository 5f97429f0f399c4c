"""What MkDocs needs, beyond mkdocs.yml, to make a site of pages that are written to be read in a clone."""

import re
from importlib import resources
from pathlib import Path

from formulae import MATHJAX, typeset
from mkdocs.structure.files import File
from notebook_page import notebook_page
from reference import reference_pages

ROOT = Path(__file__).resolve().parents[2]
NOTEBOOK = "paper-examples.ipynb"
FROM_THE_ROOT = {"README.md": "index.md", "CONTRIBUTING.md": "contributing.md"}
ON_THE_SITE = {f"../{name}": page for name, page in FROM_THE_ROOT.items()} | {NOTEBOOK: "paper-examples.md"}


def on_files(files, config):
    """Add the pages that have no Markdown file in docs/, and MathJax."""
    pages = {page: _seen_from_docs(ROOT / name) for name, page in FROM_THE_ROOT.items()}
    pages[ON_THE_SITE[NOTEBOOK]] = notebook_page(ROOT / "docs" / NOTEBOOK)
    for name, text in (pages | reference_pages()).items():
        files.append(File.generated(config, name, content=text))
    for name, source in MATHJAX.items():
        files.append(
            File.generated(config, name, content=(resources.files("mathjax") / "static/mathjax" / source).read_bytes())
        )
    return files


def on_page_markdown(markdown, **_):
    """Translate what GitHub reads in another way."""
    # A file name after the language of a block becomes its title.
    markdown = re.sub(r"^```(\w+) (\S+)$", r'```\1 title="\2"', markdown, flags=re.MULTILINE)
    # GitHub needs a bar escaped in a table even within code, where the backslash would show here.
    markdown = re.sub(r"^\|.*", lambda row: re.sub("`[^`]*`", _unescaped, row[0]), markdown, flags=re.MULTILINE)
    return re.sub(r"\[([^][]*)\]\(([^)#]+)([^)]*)\)", _link, markdown)


def on_page_content(content, page, **_):
    # A long name in a table may break after a dot or an underscore.
    content = re.sub(r"<td>.*?</td>", lambda cell: re.sub(r"(?<=<code>)[^<]*", _breakable, cell[0]), content)
    return typeset(content, page.file.src_uri)


def _seen_from_docs(path):
    text = re.sub(r"\]\((?!https:|#)", "](../", path.read_text(encoding="utf-8"))
    return text.replace("](../docs/", "](")


def _unescaped(code):
    return code[0].replace("\\|", "|")


def _breakable(code):
    return re.sub(r"(?<=[a-z][._])(?=[A-Za-z])", "<wbr>", code[0])


def _link(match):
    """A link to a file outside docs/, which the site does not hold, keeps only its text."""
    text, target, anchor = match.groups()
    target = ON_THE_SITE.get(target, target)
    return text if target.startswith("../") else f"[{text}]({target}{anchor})"
