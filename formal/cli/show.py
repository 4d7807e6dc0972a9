"""`formal show`."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import asdict

import click
from rich.padding import Padding
from rich.text import Text

from formal.cache import RECALLED
from formal.cli.output import FAILED, console, json_option, print_json, stop
from formal.tactics import ProofError
from formal.tactics.statements import FAULTS
from formal.tools.library.index import InputError
from formal.tools.library.lookup import Proved, show
from formal.tools.library.translations import NOTATIONS, translated


def _section(title: str, lines: Iterable[str | None]) -> None:
    if body := "\n".join(filter(None, lines)):
        console().print(Text(f"\n{title}", "bold"))
        console().print(Padding(Text(body), (0, 0, 0, 2), expand=False))


def _code(title: str, code: str | None) -> None:
    """Neither indented nor wrapped, so that it can be pasted."""
    if code:
        console().print(Text(f"\n{title}", "bold"))
        click.echo(code)


def _theorem(title: str, proved: Proved) -> None:
    given = [f"given  {each}" for each in proved.hypotheses]
    where = proved.where and f"where  {proved.where}"
    _section(
        f"{title} {proved.name}  ({proved.theory})",
        [proved.description, *given, f"shows  {proved.conclusion}", where],
    )
    _code("In Python", proved.code)
    _section("Proof", proved.outline)
    _code("Proof in Python", proved.proof)
    trust = {"lemmas": proved.uses, "axioms": proved.axioms, "kernel rules": proved.rules}
    lines = [f"{label}: {', '.join(names) or 'none'}" for label, names in trust.items()]
    _section("Rests on", [*lines, RECALLED if proved.recalled else None])


def _print_translated(name: str, notation: str, as_json: bool) -> None:
    statements = translated(name, notation)
    if as_json:
        print_json({"name": name, "as": notation, "statements": statements})
    else:
        click.echo("\n\n".join(statements.values()))


@click.command("show")
@click.argument("name", metavar="ID_OR_NAME")
@click.option("--proof", is_flag=True, help="Print the Python source of each proof too.")
@click.option(
    "--as", "notation", type=click.Choice(NOTATIONS), help="Print only the statement, for another tool."
)
@json_option
def command(name: str, proof: bool, notation: str | None, as_json: bool) -> None:
    """Show a result, theorem or definition: statement, source, definitions, proof and trust report."""
    try:
        if notation:
            _print_translated(name, notation, as_json)
            return
        shown = show(name, proof=proof)
    except InputError as error:
        stop(error)
    except ProofError as error:
        stop(error, FAILED)
    if as_json:
        print_json(asdict(shown))
        return
    grade = f" ({shown.fault}: {FAULTS[shown.fault]})" if shown.fault else ""
    console().print(Text(f"{shown.name}: {shown.status}{grade}", "bold"))
    _section("Source", [shown.source])
    _section("Added hypothesis", [shown.added_hypothesis])
    _section("Narrower than the paper", [shown.narrower])
    _section("Remark", [shown.remark])
    if erratum := shown.erratum:
        parts = [f"{label}: {words}" for label, words in erratum.parts.items()]
        _section(f"{erratum.kind.capitalize()} {erratum.label}", parts)
    for proved in shown.theorems:
        _theorem("Corrected theorem" if shown.fault else proved.kind.capitalize(), proved)
    if shown.counterexample:
        _theorem("Counterexample", shown.counterexample)
    _section(
        "Definitions",
        [
            f"{each.name}: {each.description}\n    {each.signature}\n    {each.statement}"
            for each in shown.definitions
        ],
    )
    if not shown.theorems:
        _code("In Python", shown.definitions[0].code)
