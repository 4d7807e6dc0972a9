"""Settles a question about lifetimes. What it does not assume is filled in for a counterexample alone."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import combinations

from formal import kernel as k
from formal.tactics import Implies
from formal.tools.claims.deciding.findings import Background, Decide, Finding, closed
from formal.tools.claims.deciding.solving import Budget, Undecided
from formal.tools.claims.language.binding import substituted
from formal.tools.claims.language.evaluation import Evaluation, Formulas
from formal.tools.claims.language.nodes import Node, Question, number
from formal.tools.claims.language.notation import typed
from formal.tools.claims.lifetimes.reduction import Case
from formal.tools.claims.lifetimes.setting import Setting, in_order, names_in
from formal.tools.claims.lifetimes.terms import MEASURES


def _missing(question: Question) -> tuple[list[Node], Node | None]:
    """The lifetimes in measures that have no law, and the independence that some measure lacks."""
    setting, measures = Setting.of(question), question.having(*MEASURES)
    lawless = [each for each in in_order(names_in(*measures)) if not setting.law_of(each)]
    joint = [
        each for each in measures if len(names := names_in(each.args[0])) > 1 and not setting.line_of(names)
    ]
    return lawless, Node("indep_times", tuple(in_order(names_in(*joint)))) if joint else None


def _examples(question: Question) -> Iterator[tuple[Question, Formulas]]:
    """Special cases of the question that have closed forms, each with a place for these."""
    lawless, line = _missing(question)
    shapes = [each.args[1] for each in question.having("weibull") if each.args[1].op != "number"]
    added = [[Node("exponential", (each, number(i))) for i, each in enumerate(lawless, 1)]]
    added += (
        [[Node("erlang", (each, number(i), number(1))) for i, each in enumerate(lawless, 2)]]
        if lawless
        else []
    )
    added += [[*added[0], *(Node("==", (each, number(1))) for each in shapes)]] if shapes else []
    for each in added:
        if example := [*each, *([line] if line else [])]:
            special = question.assuming(*example)
            yield special, Formulas(Setting.of(special).laws)
    if line:
        yield from _with_twins(
            question.assuming(*(Node("exponential", (each, number(1))) for each in lawless)), line
        )


def _with_twins(question: Question, line: Node) -> Iterator[tuple[Question, Formulas]]:
    """Two lifetimes that may have the same law, and need not be independent, may be one and the same."""
    setting = Setting.of(question)
    for first, second in combinations(setting.laws, 2):
        kept, twin = first.args[0], second.args[0]
        if first.op == second.op and {kept, twin} <= set(line.args) and not setting.line_of([kept, twin]):
            claim, *numbers = (substituted(each, {twin: kept}) for each in (question.claim, *setting.numbers))
            same = [Node("==", pair) for pair in zip(second.args[1:], first.args[1:], strict=True)]
            others = [each for each in setting.laws if each != second]
            lines = [Node("indep_times", tuple(each.args[0] for each in others))] if others[1:] else []
            yield Question(claim, (*others, *lines, *same, *numbers)), Formulas(setting.laws, (twin, kept))


def _found(question: Question, budget: Budget, formulas: Formulas, plainly: bool, decide: Decide) -> Finding:
    case = Case(question, (), budget, formulas, decide)
    found = case.settled(plainly)
    if found.theorem is None:
        return found
    theorem = closed(found.theorem, case.hypotheses)
    if theorem.hypotheses or theorem.conclusion is not Implies(case.hypotheses, case.goal):
        raise k.KernelError(f"the proof shows something other than the claim: {theorem}")
    return Finding(theorem=theorem)


def settle(
    question: Question, budget: Budget, background: Background, plainly: bool, decide: Decide
) -> Finding:
    """As `decide`. A theorem assumes of the lifetimes only what the question states.

    >>> from formal.tools.claims.deciding.decide import decide
    >>> from formal.tools.claims.language.reader import read_question
    >>> question = read_question("mean(X) == 1/a", ["X ~ exponential(a)"])
    >>> settle(question, Budget(20), Background(), False, decide).theorem
    ⊢ prob_space(p) ∧ lifetime(X) ∧ exp_dist(X, a) ∧ a > 0 ⟹ mean(X) = 1/a
    """
    if background.terms:
        raise Undecided("a claim about a model cannot speak of other lifetimes")
    formulas = background.measures if isinstance(background.measures, Formulas) else Formulas()

    def stands(found: Finding, own: Formulas) -> bool:
        if found.point is None or not Evaluation(found.point, own).refutes(question):
            return False
        return not question.having(*MEASURES) or formulas.adopt(own)

    own = Formulas(Setting.of(question).laws)
    try:
        found = _found(question, budget, own, plainly, decide)
        if found.point is None or stands(found, own):
            return found
        failure = Undecided("a counterexample to its closed form did not stand up to evaluation")
    except Undecided as undecided:
        failure = undecided
    for example, own in _examples(question):
        with suppress(Undecided):
            found = _found(example, Budget(budget.left() / 2, budget.quick), own, plainly, decide)
            if stands(found, own):
                return found
    lawless, line = _missing(question)
    if not lawless and not line:
        raise failure
    wanting = [
        f'{typed(each)} has no law, such as --assume "{typed(each)} ~ exponential(rate)"' for each in lawless
    ]
    wanting += [f'independence is not assumed, as it is by --assume "{typed(line)}"'] if line else []
    raise Undecided(f"no proof was found from what is assumed: {'; '.join(wanting)}")
