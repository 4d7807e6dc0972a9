"""The examples in the README and the docs run, and print what the pages say.

A `pycon` block is a doctest. In a `console` block, each line that starts with "$ " is run in a scratch
folder, and the lines below it must occur in its output, in order, with "..." for anything. A block
whose opening fence has `title="name"` is first written there as that file.
"""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r'^```(\w*)(?: title="([^"]+)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL)


def _squeezed(text):
    return " ".join(text.split())


def _run_commands(block, folder):
    formal = f'formal() {{ "{sys.executable}" -m formal "$@"; }}; python() {{ "{sys.executable}" "$@"; }}; '
    environment = {**os.environ, "PYTHONPATH": str(ROOT)}
    for command, expected in re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
        done = subprocess.run(
            ["bash", "-c", formal + command], cwd=folder, env=environment, capture_output=True, text=True
        )
        output = _squeezed(done.stdout + done.stderr)
        assert "Traceback" not in output and (expected.strip() or done.returncode == 0), (
            f"{command}\n{output}"
        )
        position = 0
        for piece in filter(None, map(_squeezed, re.split(r"\.\.\.|\n", expected))):
            position = output.find(piece, position)
            assert position >= 0, f"{command}\ndoes not print: {piece}\n{done.stdout}{done.stderr}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "__main__"}
    for language, title, block in BLOCK.findall(page.read_text(encoding="utf-8")):
        if title:
            (tmp_path / title).write_text(block, encoding="utf-8")
        elif language == "console":
            _run_commands(block, tmp_path)
        elif language == "pycon":
            test = doctest.DocTestParser().get_doctest(block, names, page.name, str(page), 0)
            runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
            assert runner.run(test, clear_globs=False).failed == 0
            names = test.globs


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = BLOCK.sub("", page.read_text(encoding="utf-8"))
    targets = re.findall(r"\]\(([\w./-]+\.\w+)(?:#[\w-]*)?\)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []
