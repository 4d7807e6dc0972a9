"""What a real Jupyter kernel puts under a cell."""

import os
from pathlib import Path

import nbformat
from nbclient import NotebookClient

import formal

CELLS = [
    "import formal\nmodel = formal.loads('toplevel T; T and A; A lambda=1;')\nformal.draw(model)",
    "model",
    "formal.loads('toplevel T; T and A B; A lambda=1;')",
    "from formal.tactics import REAL, Theory, Var\nTheory('Cell').start(Var('x', REAL) > 0).by()",
    "formal.show('no_such_theorem')",
]


def _seen(output):
    """A front end shows an error's traceback, and one form of anything else."""
    return "\n".join(output.traceback) if output.output_type == "error" else output.data.get("text/html", "")


def test_pictures_and_errors(tmp_path):
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(each) for each in CELLS])
    root = str(Path(formal.__file__).parents[1])
    environment = {**os.environ, "PYTHONPATH": root, "IPYTHONDIR": str(tmp_path)}
    NotebookClient(notebook, timeout=300, allow_errors=True).execute(env=environment, cwd=tmp_path)
    drawn, model, *errors = (cell.outputs for cell in notebook.cells)
    for (picture,) in (drawn, model):
        assert picture.data["image/svg+xml"].startswith("<svg") and "<svg" not in picture.data["text/plain"]
    for outputs, message in zip(
        errors, ["B is used but not defined", "has a counterexample", "there is no result"], strict=True
    ):
        seen = "\n".join(map(_seen, outputs))
        assert seen.count(message) == 1 and "Traceback" not in seen and ".py" not in seen
