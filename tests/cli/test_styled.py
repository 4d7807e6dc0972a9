"""Styled text breaks into lines as rich's does, and styles reach only a terminal."""

import random
import time

import pytest
from rich.console import Console
from rich.text import Text as RichText

from formal.cli import output
from formal.cli.page import Page
from formal.cli.styled import Text

PIECES = ["a", "word", " ", " ", "  ", "λ₀", "漢字", "x" * 30, "e\u0301", "\t", "\n", "\r"]


@pytest.fixture(autouse=True)
def plain_environment(monkeypatch):
    for name in ("FORCE_COLOR", "TTY_COMPATIBLE", "NO_COLOR", "TERM", "COLUMNS"):
        monkeypatch.delenv(name, raising=False)


def test_lines_break_as_in_rich():
    chance, console = random.Random(0), Console()
    for _ in range(300):
        words, width = "".join(chance.choices(PIECES, k=40)), chance.randrange(8, 24)
        theirs = RichText(words).wrap(console, width, overflow="fold")
        assert [x.plain.rstrip() for x in Text(words).wrapped(width)] == [x.plain.rstrip() for x in theirs]


@pytest.mark.parametrize(
    ("environment", "shown"),
    [
        ({}, "F: proved\n"),
        ({"FORCE_COLOR": "1"}, "\x1b[1mF: \x1b[0m\x1b[32mproved\x1b[0m\n"),
        ({"TTY_COMPATIBLE": "1", "NO_COLOR": "1"}, "\x1b[1mF: \x1b[0mproved\n"),
        ({"FORCE_COLOR": "1", "TERM": "dumb"}, "F: proved\n"),
        ({"FORCE_COLOR": "1", "TTY_COMPATIBLE": "0"}, "F: proved\n"),
        ({"FORCE_COLOR": ""}, "F: proved\n"),
    ],
)
def test_styles_are_for_a_terminal(environment, shown, monkeypatch, capsys):
    for name, value in environment.items():
        monkeypatch.setenv(name, value)
    Page().say(("F: ", "bold"), Text("proved", "green"))
    assert capsys.readouterr().out == shown


def test_the_spinner_shows_only_once_a_command_is_slow(monkeypatch, capsys):
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setattr(output, "_SECONDS_BEFORE_SPINNER", 60)
    with output.spinner() as say:
        say("counting [a]")
    assert capsys.readouterr().err == ""
    monkeypatch.setattr(output, "_SECONDS_BEFORE_SPINNER", 0)
    shown, deadline = "", time.monotonic() + 30
    with output.spinner() as say:
        say("counting [a]")
        while "counting [a]" not in shown and time.monotonic() < deadline:
            time.sleep(0.05)
            shown += capsys.readouterr().err
    assert "counting [a]" in shown
