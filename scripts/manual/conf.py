"""Sphinx's settings. Its source folder is the whole clone, so that links lead where they do on GitHub."""

import os
import re
import shutil
import sys
import tomllib
from importlib import resources
from pathlib import Path

from docutils import nodes
from jupyter_client import KernelManager
from sphinx import addnodes

HERE = Path(__file__).parent
MATHJAX = resources.files("mathjax") / "static/mathjax"
sys.path.insert(0, str(HERE))

project = html_title = "flintquiver"
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx_copybutton"]
extensions += ["docstrings", "formulae", "reference"]
root_doc = "README"
include_patterns = ["README.md", "CONTRIBUTING.md", "docs/**"]
exclude_patterns = [".*", "**/.*"]
highlight_language = "text"
smartquotes = False

myst_enable_extensions = ["dollarmath", "html_image"]
myst_heading_anchors = 6
# The notebook is stored without outputs, so it runs here. myst-nb has no setting for the connection to its kernel.
os.environ["FLINTQUIVER_CACHE"] = "off"
KernelManager.transport_encryption.default_value = "auto"
nb_execution_mode = "force"
nb_execution_raise_on_error = True

autodoc_member_order = "bysource"
autodoc_preserve_defaults = True
autodoc_typehints = "none"
add_module_names = False
napoleon_use_ivar = True
python_use_unqualified_type_names = True
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_favicon = "icon.svg"
html_static_path = ["site.css", str(MATHJAX / "es5/tex-svg-full.js")]
html_css_files = ["site.css"]
# A browser lets no page on disk read another, so search results have no excerpts there.
html_js_files = [("", {"body": 'DOCUMENTATION_OPTIONS.SHOW_SEARCH_SUMMARY = location.protocol != "file:"'})]
html_copy_source = html_show_copyright = False
copybutton_prompt_text = r">>> |\.\.\.(?: |$)|\$ "
copybutton_prompt_is_regexp = True
copybutton_line_continuation_character = "\\"
# This build of MathJax draws SVG, and so needs no fonts. Its menu would load further parts.
mathjax_path = "tex-svg-full.js"
mathjax3_config = {"options": {"enableMenu": False}}


def setup(app):
    app.connect("builder-inited", _keep_outputs_in_build)
    app.connect("source-read", _as_myst)
    app.connect("doctree-read", _offer_notebook, priority=400)
    app.connect("html-page-context", _break_long_names)
    app.connect("build-finished", _add_files)


def _keep_outputs_in_build(app):
    app.env.mystnb_config.output_folder = str(app.doctreedir / "notebooks")


def _as_myst(app, page, source):
    """A file name after the language of a block becomes its caption, and the home page gets the list of pages."""
    source[0] = re.sub(r"(?m)^( *)```(\w+) (\S+)$", r"\1```{code-block} \2\n\1:caption: \3", source[0])
    if page == root_doc:
        app.env.note_dependency(HERE / "pages.toml")
        for section, pages in tomllib.loads((HERE / "pages.toml").read_text(encoding="utf-8")).items():
            entries = "\n".join(re.sub(r"^(.*<)?", r"\1docs/", entry) for entry in pages)
            source[0] += f"\n```{{toctree}}\n:hidden:\n:caption: {section}\n\n{entries}\n```\n"


def _offer_notebook(app, page):
    if (path := app.env.doc2path(app.env.docname)).suffix == ".ipynb":
        link = addnodes.download_reference("", "", nodes.inline(text="the notebook"), reftarget=path.name)
        page.next_node(nodes.section).insert(1, nodes.paragraph("", "To run it yourself, take ", link, nodes.Text(".")))


def _break_long_names(app, page, template, context, doctree):
    """A long name in a table may break after a dot, an underscore or a bracket."""
    if doctree:
        name = r'(?<=<span class="pre">)[^<]{16,}(?=.*</td>)'
        context["body"] = re.sub(name, lambda code: re.sub(r"(?<=\w[._(])(?=\w)", "<wbr>", code[0]), context["body"])


def _add_files(app, error):
    if not error:
        shutil.copy(app.outdir / "README.html", app.outdir / "index.html")
        shutil.copy(MATHJAX / "LICENSE", app.outdir / "_static/mathjax-licence.txt")
