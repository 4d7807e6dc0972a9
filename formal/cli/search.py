"""`formal search`."""

from __future__ import annotations

from dataclasses import asdict

import click
from rich.padding import Padding
from rich.text import Text

from formal.cli.output import console, json_option, print_json
from formal.render.spelling import did_you_mean
from formal.tactics.ahead import proving_ahead
from formal.tools.library.lookup import listing, matching, search


@click.command("search")
@click.argument("words", nargs=-1, required=True, metavar="WORD...")
@json_option
def command(words: tuple[str, ...], as_json: bool) -> None:
    """List the theorems and definitions that hold all the words or their synonyms, the best match first."""
    with proving_ahead({}):  # a first search writes its index on two cores
        hits = matching(*words)
    if as_json:
        print_json({"results": [asdict(each) for each in search(*words)]})
        return
    out = console()
    for hit in hits:
        out.print(
            Text.assemble((hit.name, "bold"), ("  " + "  ".join([hit.kind, *hit.ids, hit.theory]), "dim"))
        )
        out.print(Padding(Text(f"{hit.description}\n{hit.statement}"), (0, 0, 1, 2), expand=False))
    if not hits:
        vocabulary = {word for each in listing() for word in (each.name, *each.name.split("_"))}
        out.print(f"Nothing matches {' '.join(words)!r}.{did_you_mean(words[0], vocabulary)}")
