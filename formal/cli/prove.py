"""`formal prove`."""

from __future__ import annotations

import click

from formal.claims.nodes import ClaimError
from formal.cli.claims import FormulaCommand, assume_option, finish, timeout_option
from formal.cli.output import json_option, stop


@click.command("prove", cls=FormulaCommand)
@click.argument("claim")
@assume_option
@timeout_option()
@json_option
def command(claim: str, assume: tuple[str, ...], timeout: float, as_json: bool) -> None:
    """Prove a claim, or find a counterexample."""
    from theories.claims.verdicts import prove_claim

    try:
        verdict = prove_claim(claim, assume, timeout)
    except ClaimError as error:
        stop(error)
    finish(verdict, as_json)
