"""`formal prove`."""

from __future__ import annotations

from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import Any

import click

from formal.cache import is_first_run, may_recall
from formal.cli.claims import FormulaCommand, assume_option, finish, refusing_bad_input, timeout_option
from formal.cli.output import json_option


def _models(files: Sequence[str], rates: str | None, claim: str | None, sheet: str | None) -> Any:
    """The files make one model together, unless the claims tell them apart by number."""
    from formal.models import load
    from formal.tools.claims.comparisons import compares_designs
    from formal.tools.claims.sheets import read_sheet

    claims = [each.claim for each in read_sheet(Path(sheet))] if sheet and files[1:] else [claim or ""]
    if files[1:] and compares_designs("\n".join(claims)):
        return [load(each, rates=rates, require_data=False) for each in files]
    return load(*files, rates=rates, require_data=False)


def _start_on_two_cores() -> None:
    """A worker writes the parser's tables to the folder, while the command imports what a proof needs."""
    from formal.tactics.ahead import proving_ahead, side_by_side
    from formal.tools.claims.language.grammar import parse

    needed = ("formal.tools.claims.prove", "formal.tools.claims.deciding.attempt", "z3")
    with proving_ahead({}):
        side_by_side(lambda: list(map(import_module, needed)), lambda: bool(parse("0")))


@click.command("prove", cls=FormulaCommand)
@click.argument("claim", required=False)
@click.option("--file", "sheet", metavar="CLAIMS", help="Check a file of claims, one to a line.")
@assume_option
@click.option(
    "--model", "files", multiple=True, metavar="FILE", help="The model that R(t) and F(t) speak of."
)
@click.option("--top", metavar="NAME", help="The model's gate to speak of.")
@click.option(
    "--set", "overrides", multiple=True, metavar="NAME=VALUE", help="Override a value of the model."
)
@click.option("--rates", metavar="FILE.csv", help="Override the model's values from a table.")
@timeout_option()
@json_option
def command(
    claim: str | None,
    sheet: str | None,
    assume: tuple[str, ...],
    files: tuple[str, ...],
    top: str | None,
    overrides: tuple[str, ...],
    rates: str | None,
    timeout: float,
    as_json: bool,
) -> None:
    """Prove a claim, or find a counterexample.

    \b
    Failure times  X * Y (series, OR gate), X + Y (parallel, AND gate),
                   after(X, Y), simult(X, Y), incl_after(X, Y),
                   wsp(Y, Xa, Xd), csp(Y, X), hsp(Y, X), ALWAYS, NEVER,
                   AND, OR, before, pand, por, vote(2, X, Y, Z), standby(Y, X, d)
    Events         A & B, A | B (union), ~A, A ^ B, atleast(2, A, B, C),
                   P(A), P(A given B), indep(A, B, C), disjoint(A, B)
    Numbers        lower-case names, + - * / **, exp, ln, sqrt, gamma, min, max
    All n          integer(n), lam[i], A[i], binomial(n, k), sum(body, i, 1, n),
                   and likewise prod, union, inter, indep
    Calculus       integral(body, t, 0, inf), diff(body, t), limit(body, t, inf)
    Lifetimes      X ~ exponential(a), weibull(k, eta), erlang(3, a); indep(X, Y);
                   P(X < Y and X > t), mean(X), variance(X), hazard(X, t)
    Claims         == != < <= > >=, and, or, not
    With --model   R(t), F(t), A(t), U(t), A(inf), MTTF, and names of parameters and
                   components; given twice, R1(t), R2(t), MTTF1, MTTF2, ...

    \b
    formal prove "P(A | B) == P(A) + P(B) - P(A)*P(B)" --assume "indep(A, B)"
    formal prove --model pumps.toml "R(1000) >= 0.999"
    """
    if (claim is None) == (sheet is None):
        raise click.UsageError("give one claim, or --file with a file of claims")
    if not files and (top or overrides or rates):
        raise click.UsageError("--top, --set and --rates go with --model")
    if may_recall() and is_first_run():
        _start_on_two_cores()
    from formal.tools.claims.prove import prove

    with refusing_bad_input():
        model = _models(files, rates, claim, sheet) if files else None
        if sheet is not None:
            from formal.cli.claim_sheets import check_sheet

            check_sheet(sheet, assume, as_json, model=model, top=top, overrides=overrides, seconds=timeout)
        verdict = prove(claim, assume, model=model, top=top, overrides=overrides, seconds=timeout)
    finish(verdict, as_json)
