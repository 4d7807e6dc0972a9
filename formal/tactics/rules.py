"""A fact prepared for instantiation: its variables, and the terms that call for an instance."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cache, cached_property, lru_cache

from formal import kernel as k
from formal.kernel import Sort, Symbol, Term, Theorem
from formal.tactics.matching import Match
from formal.tactics.syntax import fresh

Trigger = tuple[Term, ...]
_LOGIC = {k.NOT, k.AND, k.OR, k.IMPLIES, k.ITE, k.EQ, k.LT, k.LE, k.FORALL, k.EXISTS}
_ARITHMETIC = {k.ADD, k.SUB, k.MUL, k.DIV, k.NEG, k.TO_REAL}


def conclusions(formula: Term) -> Iterator[Term]:
    """What a formula asserts once its conditions are met."""
    if formula.head in (k.AND, k.IMPLIES):
        for part in formula.args if formula.head is k.AND else formula.args[1:]:
            yield from conclusions(part)
    else:
        yield formula


def _distinctive(term: Term, skip: set[Symbol]) -> list[Term]:
    """The largest parts that are more than logic and arithmetic."""

    def children(part: Term) -> tuple[Term, ...]:
        return part.args if part.head in skip or part.loose or part.head == "lambda" else ()

    parts = k.subterms(term, children=children)
    return [part for part in parts if isinstance(part.head, Symbol) and part.args and not children(part)]


def distinctive_parts(formula: Term) -> list[Term]:
    """The terms by which a formula is recognised: its largest parts beneath the logic and arithmetic."""
    return _distinctive(formula, _LOGIC | _ARITHMETIC)


@lru_cache(maxsize=2048)  # each step of a proof unfolds much the same facts again
def _instance(
    theorem: Theorem, values: tuple[tuple[Term, Term], ...], sorts: tuple[tuple[Sort, Sort], ...]
) -> Theorem:
    return k.instantiate(theorem, dict(values), dict(sorts))


class Rule:
    """`body` holds for all `variables`. The theorem is asked for only when an instance is needed."""

    def __init__(
        self,
        body: Term,
        variables: Sequence[Term],
        prove: Callable[[], Theorem],
        fixed: Sequence[Term] = (),
        triggers: Sequence[Trigger] = (),
        origin: object = None,
    ) -> None:
        self.body, self.variables, self.prove, self.origin = body, dict.fromkeys(variables), prove, origin
        self.fixed_sorts = {
            each for term in fixed for part in k.subterms(term) for each in part.sort.variables()
        }
        self._given_triggers = list(triggers)

    def instance(self, match: Match) -> Theorem:
        """A variable without a value stays as it is."""
        return _instance(self.prove(), tuple(match.values.items()), tuple(match.sorts.items()))

    def _covered(self, *terms: Term) -> set[Term]:
        return {each for each in k.free_variables(*terms) if each in self.variables}

    def _complete(self, starts: Sequence[Term]) -> list[Trigger]:
        """Add to each start the parts of the body that fix the most of the remaining variables."""
        others, triggers = distinctive_parts(self.body), {}
        for start in starts:
            trigger, missing = [start], set(self.variables) - self._covered(start)
            while missing and others:
                best = max(others, key=lambda part: len(missing & self._covered(part)))
                if not missing & self._covered(best):
                    break
                trigger.append(best)
                missing -= self._covered(best)
            triggers[frozenset(trigger)] = tuple(trigger)
        return list(triggers.values())

    def _widest(self, parts: Sequence[Term]) -> list[Term]:
        most = max((len(self._covered(part)) for part in parts), default=0)
        return [part for part in parts if len(self._covered(part)) == most > 0]

    @cached_property
    def triggers(self) -> list[Trigger]:
        """The left side of an equation; otherwise the widest parts of the conclusion."""
        if self._given_triggers:
            return self._given_triggers
        starts = []
        for claim in conclusions(self.body):
            sides = (claim.args[0], claim) if claim.head is k.EQ else (claim,)
            skips = (_LOGIC | _ARITHMETIC, _LOGIC | {k.ADD, k.SUB, k.NEG})
            options = (self._widest(_distinctive(side, skip)) for skip in skips for side in sides)
            starts += next(filter(None, options), [])
        return self._complete(starts)

    @cached_property
    def spare_triggers(self) -> list[Trigger]:
        """The widest parts of the whole fact, hypotheses included."""
        return self._complete(self._widest(distinctive_parts(self.body)))


def is_general(formula: Term) -> bool:
    return formula.head is k.FORALL or (formula.head is k.IMPLIES and is_general(formula.args[1]))


def opened(theorem: Theorem) -> tuple[Theorem, list[Term]]:
    """A ⟹ ∀x. B(x) as A ⟹ B(x), with the new variables."""
    formula = theorem.conclusion
    if formula.head is k.FORALL:
        variable = fresh(formula.args[0].sort.args[0])
        inner, variables = opened(k.specialise(theorem, variable))
        return inner, [variable, *variables]
    if is_general(formula):
        inner, variables = opened(k.modus_ponens(theorem, k.assume(formula.args[0])))
        return k.discharge(formula.args[0], inner), variables
    return theorem, []


@cache
def rule_of(theorem: Theorem) -> Rule:
    """Only the quantified variables of a theorem vary: its free ones belong to the proof at hand."""
    inner, variables = opened(theorem)
    fixed = [*k.free_variables(theorem.conclusion), *theorem.hypotheses]
    return Rule(inner.conclusion, variables, lambda: inner, fixed)
