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
from click.testing import CliRunner

from formal.cli import main

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r'^```(\w*)(?: title="([^"]+)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL)


def _squeezed(text):
    return " ".join(text.split())


def _run_commands(block, folder):
    formal = f'formal() {{ "{sys.executable}" -m formal "$@"; }}; python() {{ "{sys.executable}" "$@"; }}; '
    # As a reader's commands do, these recall what earlier ones proved. The store is this test run's own.
    environment = {**os.environ, "PYTHONPATH": str(ROOT), "FORMAL_FRESH": "0"}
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


def _prose(page):
    return BLOCK.sub("", page.read_text(encoding="utf-8"))


def _links(page):
    """The file and the anchor of each link within the project."""
    found = re.findall(r"\]\(([\w./-]+\.\w+)?(?:#([\w-]+))?\)", _prose(page))
    return [((page.parent / target).resolve() if target else page, anchor) for target, anchor in found]


def _anchors(page):
    headings = re.findall(r"^#+ (.*)", _prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in _links(page):
        assert target.exists()
        assert not anchor or anchor in _anchors(target), f"{target.name} has no heading #{anchor}"


def test_the_readme_links_to_every_page():
    readme, *manual = PAGES
    assert {page.resolve() for page in manual} <= {target for target, _ in _links(readme)}


def test_the_picture_is_what_the_readme_s_commands_draw(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for command in ("example drive_by_wire -o car.toml", "draw car.toml -o drive-by-wire.svg"):
        assert f"$ formal {command}\n" in (ROOT / "README.md").read_text(encoding="utf-8")
        assert CliRunner().invoke(main, command.split()).exit_code == 0
    kept, drawn = (folder / "drive-by-wire.svg" for folder in (ROOT / "docs", tmp_path))
    assert kept.read_text(encoding="utf-8") == drawn.read_text(encoding="utf-8"), "draw it again, into docs/"
