"""`prove`: from a claim as it is typed, with or without a model, to its verdict."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from os import PathLike
from typing import TYPE_CHECKING, Any

from formal.tools.claims.ambiguity import claim_warnings
from formal.tools.claims.deciding.findings import Background
from formal.tools.claims.language.nodes import OF_LIFETIMES, ClaimError
from formal.tools.claims.language.reader import read_question
from formal.tools.claims.lifetimes.verdicts import judge_lifetimes
from formal.tools.claims.verdicts import DEFAULT_SECONDS, Verdict, answer_of, judge

if TYPE_CHECKING:
    from formal.models import Model


def prove(
    claim: Any,
    assume: Any = (),
    *,
    model: Model | str | PathLike[str] | Sequence[Model | str | PathLike[str]] | None = None,
    top: str | None = None,
    overrides: Mapping[str, Any] | Sequence[str] = (),
    seconds: float = DEFAULT_SECONDS,
) -> Verdict:
    """Prove a claim or refute it. Raises `ClaimError` or `ModelError` if the input cannot be read.

    The claim and each assumption may be text, a sympy or z3 expression, or a term.
    With a `model`, R(t) and F(t) speak of its `top`, after the `overrides`.
    With a list of models, R1(t) and R2(t) speak of the first and the second.

    >>> prove("wsp(Y, X, X) == X + Y", assume="X != Y").status
    'proved'
    """
    is_one = isinstance(assume, str) or not isinstance(assume, Iterable)
    assumptions = [assume] if is_one else list(assume)
    if not all(isinstance(each, str) for each in (claim, *assumptions)):
        from formal.tools.claims.expressions import Written

        written = Written(claim, assumptions, of_model=model is not None)
        options = {"model": model, "top": top, "overrides": overrides, "seconds": seconds}
        return written.restored(_of_text(written.claim, written.assumptions, **options, is_typed=False))
    return _of_text(claim, assumptions, model, top, overrides, seconds, is_typed=True)


def _of_text(
    claim: str, assumptions: list[str], model: Any, top: Any, overrides: Any, seconds: Any, is_typed: bool
) -> Verdict:
    """Only a claim that was typed can have been meant another way."""
    if model is not None:
        from formal.tools.claims.model_claims import prove_of_model

        return prove_of_model(model, top, overrides, claim, assumptions, seconds)
    if top or overrides:
        raise ClaimError("a top event and overrides go with a model")
    question = read_question(claim, assumptions)
    of_lifetimes = question.having(*OF_LIFETIMES)
    verdict = judge_lifetimes(question, seconds) if of_lifetimes else judge(question, seconds, Background())
    warnings = claim_warnings([claim, *assumptions], answer_of(verdict), seconds) if is_typed else ()
    return replace(verdict, warnings=(*warnings, *verdict.warnings))
