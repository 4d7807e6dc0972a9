"""`formal show`."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import asdict

import click
from rich.padding import Padding
from rich.text import Text

from formal.cli.library import InputError
from formal.cli.lookup import Proved, show
from formal.cli.output import FAILED, console, json_option, print_json, stop
from formal.tactics import ProofError


def _section(title: str, lines: Iterable[str | None]) -> None:
    if body := "\n".join(filter(None, lines)):
        console().print(Text(f"\n{title}", "bold"))
        console().print(Padding(Text(body), (0, 0, 0, 2), expand=False))


def _theorem(title: str, proved: Proved) -> None:
    given = [f"given  {each}" for each in proved.hypotheses]
    _section(
        f"{title} {proved.name}  ({proved.theory})",
        [proved.description, *given, f"shows  {proved.conclusion}"],
    )
    _section("Proof", proved.outline)
    trust = {"lemmas": proved.uses, "axioms": proved.axioms, "kernel rules": proved.rules}
    _section("Rests on", [f"{label}: {', '.join(names) or 'none'}" for label, names in trust.items()])


@click.command("show")
@click.argument("name", metavar="ID_OR_NAME")
@json_option
def command(name: str, as_json: bool) -> None:
    """Show a result, theorem or definition: statement, source, definitions, proof and trust report."""
    try:
        shown = show(name)
    except InputError as error:
        stop(error)
    except ProofError as error:
        stop(error, FAILED)
    if as_json:
        print_json(asdict(shown))
        return
    console().print(Text(f"{shown.name}: {shown.status}", "bold"))
    _section("Source", [shown.source])
    _section("Added hypothesis", [shown.added_hypothesis])
    _section("Narrower than the paper", [shown.narrower])
    if erratum := shown.erratum:
        parts = {
            "Printed": erratum.printed,
            "Fault": erratum.fault,
            "Correction": erratum.correction,
            "Origin": erratum.origin,
        }
        _section(f"Erratum {erratum.label}", [f"{label}: {words}" for label, words in parts.items()])
    for proved in shown.theorems:
        _theorem(proved.kind.capitalize(), proved)
    if shown.counterexample:
        _theorem("Counterexample", shown.counterexample)
    _section(
        "Definitions",
        [f"{each.name}: {each.description}\n    {each.statement}" for each in shown.definitions],
    )
