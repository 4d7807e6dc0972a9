"""What all commands share: results on stdout, progress and errors on stderr, and the exit statuses."""

from __future__ import annotations

import json
import os
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, NoReturn, TextIO

import click

if TYPE_CHECKING:
    from rich.console import Console

SUCCESS, FAILED, BAD_INPUT, UNDECIDED = 0, 1, 2, 3
_SECONDS_BEFORE_SPINNER = 0.4

json_option = click.option("--json", "as_json", is_flag=True, help="Write the result as JSON.")


def console(stderr: bool = False) -> Console:
    """Strings are printed as they are, never read as markup; use `rich.text.Text` for styles."""
    from rich.console import Console

    made = Console(stderr=stderr, markup=False, highlight=False, emoji=False)
    if not made.is_terminal:
        made.width = max(made.width, 160)
    return made


def is_terminal(stream: TextIO) -> bool:
    """As rich would answer, without the time to import it."""
    if (stated := os.environ.get("TTY_COMPATIBLE")) in ("0", "1"):
        return stated == "1"
    return bool(os.environ.get("FORCE_COLOR", stream.isatty()))


def terminal() -> Console | None:
    """The console of stderr, if that is a terminal."""
    return console(stderr=True) if is_terminal(sys.stderr) else None


@contextmanager
def spinner() -> Iterator[Callable[[str], None]]:
    """On stderr, with the last words given to the value. A quick command ends before it begins."""
    doing, done = "starting", threading.Event()

    def say(words: str) -> None:
        nonlocal doing
        doing = words

    def spin() -> None:
        if done.wait(_SECONDS_BEFORE_SPINNER):
            return
        from rich.text import Text

        with console(stderr=True).status(Text(doing)) as status:
            while not done.wait(0.1):
                status.update(Text(doing))

    (thread := threading.Thread(target=spin, daemon=True)).start()
    try:
        yield say
    finally:
        done.set()
        thread.join()


def print_json(value: object) -> None:
    click.echo(json.dumps(value, indent=2, ensure_ascii=False))


def stop(message: object, status: int = BAD_INPUT) -> NoReturn:
    """End the command with a message on stderr."""
    click.echo(f"error: {message}", err=True)
    raise SystemExit(status)


@contextmanager
def progress(title: str, total: int | None = None) -> Iterator[Callable[[str], None]]:
    """A progress bar, if stderr is a terminal. Call the value with a label as each step ends."""
    if (errors := terminal()) is None:
        yield lambda _: None
        return
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

    label = TextColumn("{task.description}", markup=False)
    with Progress(
        BarColumn(), MofNCompleteColumn(), TimeElapsedColumn(), label, console=errors, transient=True
    ) as bar:
        task = bar.add_task(title, total=total)
        yield lambda done: bar.update(task, advance=1, description=f"{title} {done}")
