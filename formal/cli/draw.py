"""`formal draw`."""

from __future__ import annotations

from pathlib import Path

import click

from formal.cli.output import json_option, print_json, stop
from formal.models import ModelError, load
from formal.render.diagram import STYLES, draw
from formal.tools.reports.saving import save, stamped


@click.command("draw")
@click.argument("files", nargs=-1, required=True, metavar="FILE...")
@click.option("-o", "--output", metavar="FILE.svg", help="Write to this file instead of stdout.")
@click.option("--top", metavar="NAME", help="Draw only this gate, event tree or consequence diagram.")
@click.option(
    "--style", type=click.Choice(STYLES), default="auto", help="A fault tree, blocks, or as written."
)
@click.option("--max-nodes", type=click.IntRange(1), default=200, show_default=True, help="Fold beyond this.")
@click.option("--max-inputs", type=click.IntRange(3), default=12, show_default=True, help="Of one gate.")
@click.option("--set", "overrides", multiple=True, metavar="NAME=VALUE", help="Override a value.")
@click.option("--rates", metavar="FILE.csv", help="Override values from a table.")
@json_option
def command(
    files: tuple[str, ...],
    output: str | None,
    top: str | None,
    style: str,
    max_nodes: int,
    max_inputs: int,
    overrides: tuple[str, ...],
    rates: str | None,
    as_json: bool,
) -> None:
    """Draw a model as SVG. Several files make one model.

    An existing file is replaced only if it is an unedited drawing of this tool's.
    """
    output = None if output == "-" else output
    if output and Path(output).suffix.lower() in (".png", ".pdf", ".jpg", ".jpeg", ".eps"):
        stop(f"{output}: a drawing is SVG, so give it a name that ends in .svg")
    try:
        model = load(*files, overrides=overrides, rates=rates, require_data=False)
        svg = stamped(draw(model, top, style=style, max_nodes=max_nodes, max_inputs=max_inputs))
    except ModelError as error:
        stop(error)
    if output:
        save(Path(output), svg)
    if as_json:
        print_json({"file": output, "svg": svg})
    else:
        click.echo(f"Wrote {output}\n" if output else svg, nl=False)
