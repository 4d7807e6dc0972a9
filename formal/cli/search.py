"""`formal search`."""

from __future__ import annotations

from dataclasses import asdict

import click
from rich.padding import Padding
from rich.text import Text

from formal.cli.output import console, json_option, print_json
from formal.render.spelling import did_you_mean
from formal.tools.library.index import library
from formal.tools.library.lookup import search


@click.command("search")
@click.argument("words", nargs=-1, required=True, metavar="WORD...")
@json_option
def command(words: tuple[str, ...], as_json: bool) -> None:
    """List the theorems and definitions whose name, id, description or statement holds all the words."""
    hits = search(*words)
    if as_json:
        print_json({"results": [asdict(each) for each in hits]})
        return
    out = console()
    for hit in hits:
        out.print(
            Text.assemble((hit.name, "bold"), ("  " + "  ".join([hit.kind, *hit.ids, hit.theory]), "dim"))
        )
        out.print(Padding(Text(f"{hit.description}\n{hit.statement}"), (0, 0, 1, 2), expand=False))
    if not hits:
        vocabulary = {word for name in library().entries for word in (name, *name.split("_"))}
        out.print(f"Nothing matches {' '.join(words)!r}.{did_you_mean(words[0], vocabulary)}")
