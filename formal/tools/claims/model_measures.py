"""The theorems behind R(t), F(t) and MTTF in a claim about a model, and the values of these at a point."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any

from formal import kernel as k
from formal.kernel import Term, Theorem
from formal.tactics import Vars, derived, real
from formal.tactics.numerics import bounds
from formal.tools.analysis.expressions import t
from formal.tools.analysis.leaves import settled
from formal.tools.analysis.system import System
from formal.tools.claims.deciding.decide import Background
from formal.tools.claims.deciding.solving import Undecided
from formal.tools.claims.deciding.translation import Translation
from formal.tools.claims.deciding.whole_powers import whole_powers
from formal.tools.claims.language.evaluation import ARITHMETIC
from formal.tools.claims.language.nodes import ClaimError, Node, Question
from formal.tools.claims.language.numbers import Undetermined, raised

#: How many arguments each measure takes. A and U are R and F under their names for a repairable system.
MEASURES = {"R": 1, "F": 1, "A": 1, "U": 1, "MTTF": 0}


def mean_life(system: System) -> tuple[Theorem, tuple[Term, ...]]:
    """ "MTTF is the integral of the reliability" ⊢ MTTF = a term; and the conditions that it has."""
    from formal.tools.analysis.lifetime import Unavailable, mean_time_to_failure
    from theories.foundations.calculus.improper import has_integral_to_infinity_unique

    try:
        figure = mean_time_to_failure(system)
    except Unavailable as error:
        raise ClaimError(str(error)) from None
    if figure.theorem is None:
        raise Undecided(f"the MTTF is {figure}, but that is computed and not proved: {figure.reason}")
    if figure.value is not None and figure.value.is_infinite():
        raise ClaimError("the MTTF is infinite, and a claim is about real numbers")
    function, start, value = figure.theorem.conclusion.args
    rule = has_integral_to_infinity_unique(f=function, a=start, l=k.Var("MTTF", k.REAL), m=value)
    return derived.apply(rule, k.assume(rule.conclusion.args[0].args[0]), figure.theorem), figure.conditions


def _enclosed(equation: Theorem) -> Theorem:
    """From ⊢ x = a closed term to bounds on x."""
    enclosure = k.enclose(equation.conclusion.args[1])
    names = x, y, low, high = Vars("x y low high", k.REAL)
    rule = derived.evident(k.IMPLIES(k.And(x == y, (low <= y) & (y <= high)), (low <= x) & (x <= high)))
    values = dict(zip(names, (*equation.conclusion.args, *map(real, bounds(enclosure))), strict=True))
    return derived.apply(k.instantiate(rule, values), equation, enclosure)


class Measured:
    """The theorem behind each measure in a question: its bounds if `enclosed`, and else its closed form."""

    def __init__(
        self,
        system: System,
        question: Question,
        nodes: Mapping[Term, Node],
        times: Mapping[Node, Fraction | None],
        mean: Theorem | None,
        enclosed: bool,
    ) -> None:
        self._system, self._nodes = system, dict(nodes)
        self._nodes |= {k.Var(name, k.REAL): Node("real", value=name) for name in question.names("real")}
        terms = {node: term for term, node in nodes.items()}
        self._facts: dict[Node, Theorem] = {}
        for node in question.having("measure"):
            works = node.value in ("R", "A")
            if not node.args:
                fact = mean and (_enclosed(mean) if enclosed else mean)
            elif enclosed:
                fact = (system.reliability if works else system.failure)(times[node.args[0]]).theorem
            else:
                fact = self._exactly(works, times[node.args[0]], Translation(terms)(node.args[0]))
            assert fact is not None
            terms[node] = fact.conclusion.args[0].args[1] if enclosed else fact.conclusion.args[0]
            self._facts[node] = fact
        facts = list(self._facts.values())
        facts += whole_powers(facts, list(map(Translation(terms), question.assumptions)))
        self.background = Background(terms, facts, self._value)

    def _exactly(self, works: bool, time: Fraction | None, moment: Term) -> Theorem:
        general = self._system.formula_theorem() if works else self._system.failure_equation()
        moment = moment if time is None else real(time)
        return settled(k.instantiate(general, {t: moment}), moment >= 0)

    def _value(self, node: Node, reals: Mapping[str, Fraction], make: Callable[[Fraction], Any]) -> Any:
        fact = self._facts[node]
        if fact.conclusion.head is k.AND:
            lower, upper = map(make, bounds(fact))
            if not hasattr(lower, "union"):
                raise Undetermined
            return lower.union(upper)
        value: dict[Term, Any] = {}
        for part in k.subterms(fact.conclusion.args[1]):
            args, name = [value[each] for each in part.args], str(part.head)
            if part.head in ("number", "var"):
                value[part] = make(part.data if part.head == "number" else reals[self._nodes[part].value])
            elif part.head is k.NEG or part.head is k.EXP:
                value[part] = -args[0] if part.head is k.NEG else args[0].exp()
            elif name in ARITHMETIC or name == "rpow":
                value[part] = ARITHMETIC.get(name, raised)(*args)
            else:
                raise Undetermined
        return value[fact.conclusion.args[1]]
