"""`prove`: from a claim as it is typed, with or without a model, to its verdict."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from os import PathLike
from typing import TYPE_CHECKING, Any

from formal.tools.claims.ambiguity import claim_warnings
from formal.tools.claims.deciding.decide import Background
from formal.tools.claims.language.nodes import ClaimError
from formal.tools.claims.language.reader import read_question
from formal.tools.claims.verdicts import DEFAULT_SECONDS, Verdict, answer_of, judge

if TYPE_CHECKING:
    from formal.models import Model


def prove(
    claim: str,
    assume: str | Sequence[str] = (),
    *,
    model: Model | str | PathLike[str] | None = None,
    top: str | None = None,
    overrides: Mapping[str, Any] | Sequence[str] = (),
    seconds: float = DEFAULT_SECONDS,
) -> Verdict:
    """Prove a claim or refute it. Raises `ClaimError` or `ModelError` if the input cannot be read.

    With a `model`, R(t) and F(t) speak of its `top`, after the `overrides`.

    >>> prove("wsp(Y, X, X) == X + Y", assume="X != Y").status
    'proved'
    """
    assumptions = [assume] if isinstance(assume, str) else list(assume)
    if model is not None:
        from formal.tools.claims.model_claims import prove_of_model

        return prove_of_model(model, top, overrides, claim, assumptions, seconds)
    if top or overrides:
        raise ClaimError("a top event and overrides go with a model")
    verdict = judge(read_question(claim, assumptions), seconds, Background())
    warnings = claim_warnings([claim, *assumptions], answer_of(verdict), seconds)
    return replace(verdict, warnings=(*warnings, *verdict.warnings))
