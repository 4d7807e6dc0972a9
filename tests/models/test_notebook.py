import subprocess
import sys

import pytest

SESSION = """
from IPython.core.interactiveshell import InteractiveShell
shell = InteractiveShell.instance()
from formal.models import loads
model = loads("toplevel T; T and A B; A lambda=1; B lambda=2;")
shown, _ = shell.display_formatter.format(model)
from formal.render.diagram import draw
assert shown["image/svg+xml"] == draw(model)
"""


def test_a_notebook_shows_a_model_as_its_drawing(tmp_path, monkeypatch):
    pytest.importorskip("IPython")
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    subprocess.run([sys.executable, "-c", SESSION], check=True)
