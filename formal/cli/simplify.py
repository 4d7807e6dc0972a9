"""`formal simplify`."""

from __future__ import annotations

import os
from pathlib import Path

import click

from formal.cli.claims import FormulaCommand, assume_option, finish, refusing_bad_input, timeout_option
from formal.cli.output import json_option
from formal.tools.reports.saving import save

_MODEL_SUFFIXES = (".toml", ".xml", ".opsa", ".dft", ".json")


@click.command("simplify", cls=FormulaCommand)
@click.argument("subject", required=False, metavar="EXPRESSION | FILE")
@click.option("--model", "file", metavar="FILE", help="A model, whatever its file is called.")
@assume_option
@click.option("--top", metavar="NAME", help="The model's gate to simplify.")
@click.option(
    "--output", "-o", type=click.Path(path_type=Path), help="Write the simplified model here, as TOML."
)
@click.option(
    "--form",
    type=click.Choice(["cut-sets", "path-sets", "disjoint-products", "cut-sequences"]),
    help="Give this normal form, and not just a short one.",
)
@timeout_option(60)
@json_option
def command(
    subject: str | None,
    file: str | None,
    assume: tuple[str, ...],
    top: str | None,
    output: Path | None,
    form: str | None,
    timeout: float,
    as_json: bool,
) -> None:
    """Reduce an expression or a model by the proved laws, and prove the result equal to it.

    An expression is a failure time, an event or a number, written as for `formal prove`.

    \b
    formal simplify "X * (X + Y) * after(Z, Z)"
    formal simplify "(A | B) & (A | C)" --form cut-sets
    formal simplify tree.xml --output smaller.toml
    """
    if (subject is None) == (file is None):
        raise click.UsageError("give one expression or one model")
    # A bare name is an expression even if there is such a file, so that the folder cannot change its meaning.
    if subject and (
        subject.lower().endswith(_MODEL_SUFFIXES) or (not subject.isidentifier() and os.path.isfile(subject))
    ):
        file = subject
    if output and file is None:
        raise click.UsageError("--output goes with a model")
    from formal.tools.claims.simplification import simplify

    with refusing_bad_input():
        result = simplify(
            str(subject) if file is None else Path(file), assume, top=top, seconds=timeout, form=form
        )
    if output and result.result:
        save(output, result.result)
    finish(result, as_json, result.result if result.model and not output else None)
