"""A notebook as a page of the site. It is stored without outputs, so it runs here."""

import os

import nbclient
import nbformat


def notebook_page(path):
    notebook = nbformat.read(path, as_version=4)
    nbclient.NotebookClient(notebook).execute(cwd=path.parents[1], env=os.environ | {"FLINTQUIVER_CACHE": "off"})
    blocks = []
    for cell in notebook.cells:
        blocks.append(f"```python\n{cell.source}\n```" if cell.cell_type == "code" else cell.source)
        blocks += map(_output, cell.get("outputs", ()))
    return "\n\n".join([*blocks, f'To run it yourself, take <a href="{path.name}">the notebook</a>.'])


def _output(output):
    forms = output.get("data") or {"text/plain": output.text}
    if "image/png" in forms:
        return f"![The picture that this cell draws](data:image/png;base64,{forms['image/png'].strip()})"
    if "text/latex" in forms:
        return f"$$\n{forms['text/latex'].strip('$')}\n$$"
    return f"```text\n{forms['text/plain'].rstrip()}\n```"
