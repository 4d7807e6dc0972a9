"""The verdict on a claim about lifetimes. A counterexample is put to a simulation before it is shown."""

from __future__ import annotations

from dataclasses import replace

from formal.tools.claims.deciding.findings import Background
from formal.tools.claims.language import numbers
from formal.tools.claims.language.binding import loose
from formal.tools.claims.language.evaluation import Evaluation, Formulas
from formal.tools.claims.language.nodes import Node, Question
from formal.tools.claims.language.notation import typed
from formal.tools.claims.verdicts import Verdict, judge


def judge_lifetimes(question: Question, seconds: float) -> Verdict:
    """As `judge`.

    >>> from formal.tools.claims.language.reader import read_question
    >>> judge_lifetimes(read_question("mean(X) == 1"), 20).notes
    ('in the counterexample, X ~ erlang(2, 1)',)
    """
    formulas = Formulas()
    verdict = judge(question, seconds, Background(measures=formulas))
    if verdict.counterexample is None:
        return verdict
    from formal.tools.claims.lifetimes.simulation import Simulation

    at, laws = Evaluation(verdict.counterexample.point, formulas), formulas.laws or ()

    def value(node: Node) -> float:
        return float(numbers.decimal(at.calculation(node), 15))

    draws = Simulation(laws, value, formulas.twins)
    for measure in question.having("chance", "mean", "variance", "hazard"):
        if loose(measure):
            continue
        try:
            found = value(measure)
        except numbers.Undetermined:  # the counterexample does not rest on it
            continue
        if not draws.agrees(measure, found):
            reason = f"a simulation does not confirm {typed(measure)} at the counterexample that was found"
            return Verdict("undecided", verdict.claim, reason=reason)
    chosen = [typed(each) for each in laws if each not in question.parts]
    if formulas.twins:
        chosen.append(f"{' and '.join(map(typed, formulas.twins[::-1]))} always fail together")
    elif len(laws) > 1 and not any(len(each.args) >= len(laws) for each in question.having("indep_times")):
        chosen.append("the lifetimes are independent")
    return replace(
        verdict, notes=(*verdict.notes, *[f"in the counterexample, {', '.join(chosen)}"] * bool(chosen))
    )
