"""`formal book`."""

from __future__ import annotations

import time
from pathlib import Path

import click

from formal.cli.output import FAILED, json_option, print_json, progress, stop
from formal.tools.library.workers import default_jobs
from formal.tools.reports.saving import require_room, save_book

__all__ = ["command"]


@click.command("book")
@click.argument("folder", metavar="DIR")
@click.option(
    "--jobs", type=click.IntRange(min=1), default=default_jobs, help="How many processes to prove in."
)
@click.option("--solutions", is_flag=True, help="Also write the solutions of the lessons' exercises.")
@json_option
def command(folder: str, jobs: int, solutions: bool, as_json: bool) -> None:
    """Prove the whole library, and write it into DIR as a site that works offline.

    If any proof fails, nothing is written. A file in DIR is replaced only if it is an unedited page of
    an earlier book.
    """
    if not folder.strip():
        stop("the folder has no name; write . for the current one")
    started = time.perf_counter()
    files, counts = _build(Path(folder), jobs, solutions)
    index = Path(folder, "index.html")
    if as_json:
        seconds = f"{time.perf_counter() - started:#.15g}"
        print_json({"index": str(index), "files": files, **counts, "seconds": seconds})
    else:
        click.echo(f"Proved {counts['theorems']} theorems, and wrote {len(files)} files. Open {index}")


def _build(folder: Path, jobs: int, solutions: bool) -> tuple[list[str], dict[str, int]]:
    from formal.tools.book.contents import Contents
    from formal.tools.book.proving import gather
    from formal.tools.book.site import Book, file_names
    from formal.tools.library.index import library

    shipped = library()
    contents = Contents(shipped)
    require_room(folder, file_names(contents, solutions))  # now, and not only after a minute of proving
    studies = [*contents.of_kind("study"), *contents.of_kind("paper"), *contents.lessons]
    total = sum(len(each.theorems) for each in shipped.theories) + len(studies)
    with progress("proving", total) as done:
        evidence = gather(shipped.theories, studies, jobs, done)
    if evidence.failures:
        reasons = "\n\n".join(f"{name}: {why}" for name, why in sorted(evidence.failures.items()))
        stop(f"no book was written, since these proofs failed:\n\n{reasons}", FAILED)
    book = Book(shipped, contents, evidence)
    files = book.files(solutions)
    save_book(folder, files)
    return list(files), book.counts
