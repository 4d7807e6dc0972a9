"""A short search for values at which a stated theorem is false."""

from __future__ import annotations

from formal.audit.search import Instance, Statement, find_counterexample
from formal.tactics import Lemma
from formal.tools.library.instances.vocabulary import VOCABULARY


def statement_of(lemma: Lemma) -> Statement:
    return Statement.of(lemma.name, lemma.statement)


def counterexample(lemma: Lemma, seed: int = 0) -> Instance | None:
    """Values on which a theorem's hypotheses are true and its conclusion false, if a short search finds any.

    Unless the instance `is_certain`, it rests on sampling or on numerical methods.

    >>> from formal.tactics import REAL, Theory, Var
    >>> x = Var("x", REAL)
    >>> print(counterexample(Theory("Squares").theorem(given=[x >= 1], shows=x < x * x)(print)))
    x = 1
    """
    return find_counterexample(statement_of(lemma), VOCABULARY, seed)
