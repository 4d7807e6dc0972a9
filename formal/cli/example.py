"""`formal example`."""

from __future__ import annotations

from pathlib import Path

import click

from case_studies.models import NAMES, text
from formal.cli.output import json_option, print_json, stop
from formal.models import ModelError
from formal.tools.reports.saving import save


@click.command("example")
@click.argument("name", required=False)
@click.option("-o", "--output", metavar="FILE.toml", help="Write to this file or folder instead of stdout.")
@json_option
def command(name: str | None, output: str | None, as_json: bool) -> None:
    """Write out the model of a case study, or with no NAME list them. No file is ever overwritten."""
    if name is None:
        if output:
            stop(f"name the example to write: {', '.join(NAMES)}")
        _list(as_json)
        return
    name = name.lower().removesuffix(".toml").replace("-", "_")
    try:
        model = text(name)
    except ModelError as error:
        stop(error)
    path = Path(output) if output and output != "-" else None
    if path:
        path = path / f"{name}.toml" if path.is_dir() else path
        save(path, model)
    if as_json:
        print_json({"name": name, "file": path and str(path), "text": model})
    else:
        click.echo(f"Wrote {path}\n" if path else model, nl=False)


def _list(as_json: bool) -> None:
    descriptions = {name: text(name).partition("\n")[0].removeprefix("# ") for name in NAMES}
    if as_json:
        print_json({"examples": [{"name": name, "description": line} for name, line in descriptions.items()]})
        return
    for name, line in descriptions.items():
        click.echo(f"{name:{max(map(len, NAMES))}}  {line}")
