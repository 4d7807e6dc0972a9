"""What all commands share: results on stdout, progress and errors on stderr, and the exit statuses."""

from __future__ import annotations

import json
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, NoReturn

import click

if TYPE_CHECKING:
    from rich.console import Console

SUCCESS, FAILED, BAD_INPUT, UNDECIDED = 0, 1, 2, 3

json_option = click.option("--json", "as_json", is_flag=True, help="Write the result as JSON.")


def console(stderr: bool = False) -> Console:
    """Strings are printed as they are, never read as markup; use `rich.text.Text` for styles."""
    from rich.console import Console

    made = Console(stderr=stderr, markup=False, highlight=False, emoji=False)
    if not made.is_terminal:
        made.width = max(made.width, 160)
    return made


def terminal() -> Console | None:
    """The console of stderr, if that is a terminal. Most often the answer is known without importing rich."""
    if not sys.stderr.isatty() and os.environ.keys().isdisjoint(("FORCE_COLOR", "TTY_COMPATIBLE")):
        return None
    return errors if (errors := console(stderr=True)).is_terminal else None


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
