"""`formal equiv`."""

from __future__ import annotations

import click

from formal.cli.claims import finish, refusing_bad_input, timeout_option
from formal.cli.output import json_option


@click.command("equiv")
@click.argument("first", metavar="MODEL")
@click.argument("second", metavar="MODEL")
@click.option(
    "--top", "tops", multiple=True, metavar="NAME", help="The gate to compare; twice, for one in each."
)
@click.option("--no-ties", is_flag=True, help="Assume that no two components fail in the same instant.")
@timeout_option(120)
@json_option
def command(
    first: str, second: str, tops: tuple[str, ...], no_ties: bool, timeout: float, as_json: bool
) -> None:
    """Prove two models the same, or show the fewest failures on which they differ.

    The models may be in any formats. Components are matched by name. The verdict and the exit status
    are about the structure; rates that differ are listed apart.
    """
    if len(tops) > 2:
        raise click.UsageError("give --top once for both models, or once for each")
    from formal.tools.claims.equivalence import equiv

    with refusing_bad_input():
        result = equiv(
            first, second, (tops[0], tops[-1]) if tops else None, ties=not no_ties, seconds=timeout
        )
    finish(result, as_json)
