"""The theorems behind R(t), A(inf) and MTTF in a claim about models, and the values of these at a point."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from typing import Any

from formal import kernel as k
from formal.kernel import Term, Theorem
from formal.tactics import Vars, derived, real
from formal.tactics.arithmetic import conclude
from formal.tactics.numerics import bounds
from formal.tactics.resolution import forward
from formal.tools.analysis.expressions import t
from formal.tools.analysis.leaf import settled
from formal.tools.analysis.results import Figure, Unavailable
from formal.tools.analysis.system import System
from formal.tools.claims.deciding.findings import Background, is_analytic
from formal.tools.claims.deciding.replacing import replaced
from formal.tools.claims.deciding.solving import Budget, Undecided
from formal.tools.claims.deciding.translation import Translation
from formal.tools.claims.deciding.whole_powers import whole_powers
from formal.tools.claims.language.evaluation import ARITHMETIC
from formal.tools.claims.language.nodes import ClaimError, Node, Question, denominators, walk
from formal.tools.claims.language.numbers import Undetermined, raised
from theories.foundations.probability import p

#: How many arguments each measure takes. A and U are R and F under their names for a repairable system.
MEASURES = {"R": 1, "F": 1, "A": 1, "U": 1, "MTTF": 0}
_SECONDS_FOR_A_SIGN = 2
_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "exp": lambda x: x.exp(), "ln": lambda x: x.log(), "rpow": raised, **ARITHMETIC,
}  # fmt: skip


def kind_of(measure: Node) -> str:
    """The measure's name without the number of its model."""
    return str(measure.value).rstrip("0123456789")


def _within(figure: Figure) -> Theorem:
    """The bounds that a figure's theorem ends in, or the equation if they meet."""
    assert figure.theorem is not None
    low, high = derived.split(figure.theorem)[-2:]
    end, value = low.conclusion.args
    return (
        conclude(value == end, [low, high]) if end is high.conclusion.args[1] else derived.conjoin(low, high)
    )


def _require_proof(name: str, figure: Figure) -> Theorem:
    if figure.theorem is None:
        raise Undecided(f"the {name} is {figure}, but that is computed and not proved: {figure.reason}")
    return figure.theorem


class Design:
    """One model of a claim. `suffix` is its number, if the claim is about several."""

    def __init__(self, system: System, suffix: str = "") -> None:
        self.system, self.suffix = system, suffix

    def own(self, theorem: Theorem) -> Theorem:
        """The theorem about components of this model alone: another may give the same names other laws."""
        if not self.suffix:
            return theorem
        names = k.free_variables(theorem.conclusion, *theorem.hypotheses)
        random = [each for each in names if each is not p and each.sort is not k.REAL]
        return k.instantiate(
            theorem, {each: k.Var(f"{each.data}.{self.suffix}", each.sort) for each in random}
        )

    @cached_property
    def mean_life(self) -> tuple[Theorem, tuple[Term, ...]]:
        """ "MTTF is the integral of the reliability" ⊢ MTTF = a term, or else bounds; and the conditions."""
        from formal.tools.analysis.lifetime import mean_time_to_failure
        from theories.foundations.calculus.definitions import has_integral_to_infinity
        from theories.foundations.calculus.improper import has_integral_to_infinity_unique

        try:
            figure = mean_time_to_failure(self.system)
        except Unavailable as error:
            raise ClaimError(str(error)) from None
        theorem = _require_proof("MTTF", figure)
        if figure.value is not None and figure.value.is_infinite():
            raise ClaimError("the MTTF is infinite, and a claim is about real numbers")
        steps = [each.theorem for each in figure.steps]
        area = next((each for each in steps[::-1] if each.conclusion.head is has_integral_to_infinity), None)
        if area is None:
            raise Undecided(f"the MTTF is {figure}, but its theorem does not give it as an integral")
        function, start, value = area.conclusion.args
        rule = has_integral_to_infinity_unique(
            f=function, a=start, l=k.Var(f"MTTF{self.suffix}", k.REAL), m=value
        )
        equation = derived.apply(rule, k.assume(rule.conclusion.args[0].args[0]), area)
        if theorem.conclusion.head is not k.AND:
            return equation, figure.conditions
        known = _within(figure)
        if value not in {*k.subterms(known.conclusion)}:
            raise Undecided(f"the MTTF is {figure}, but its bounds are not those of its integral")
        same = replaced(known.conclusion, {value: derived.symmetric(equation)})
        return derived.transport(same, known), figure.conditions

    def long_run(self, exact: bool) -> tuple[Theorem, tuple[Term, ...]]:
        """⊢ the limit of the availability = a term, or else bounds; and the conditions."""
        from formal.tools.analysis.steady_state import limit_of_availability
        from theories.foundations.calculus.limits import limit_eq

        figure = self.system.steady_state()
        if figure is None:
            raise Undecided("the limit of the availability as t → ∞ is not known")
        if _require_proof("steady state", figure).conclusion.head is k.AND:
            if not exact or any(leaf.part for leaf in self.system.leaves):
                return _within(figure), figure.conditions
            figure = limit_of_availability(self.system, as_formula=True)
        theorem = _require_proof("steady state", figure)
        return forward(limit_eq, theorem), figure.conditions


def _enclosed(equation: Theorem) -> Theorem:
    """From ⊢ x = a closed term to bounds on x."""
    if equation.conclusion.head is k.AND:
        return equation
    enclosure = k.enclose(equation.conclusion.args[1])
    names = x, y, low, high = Vars("x y low high", k.REAL)
    rule = derived.evident(k.IMPLIES(k.And(x == y, (low <= y) & (y <= high)), (low <= x) & (x <= high)))
    values = dict(zip(names, (*equation.conclusion.args, *map(real, bounds(enclosure))), strict=True))
    return derived.apply(k.instantiate(rule, values), equation, enclosure)


def is_derived(time: Node) -> bool:
    """Whether it is a time such as 1/a or MTTF, whose sign follows from the model."""
    return any(each.op == "measure" for each in walk(time)) or any(
        each.op != "number" for each in denominators(time)
    )


class Measured:
    """The theorem behind each measure in a question: its bounds if `enclosed`, and else its closed form.

    `designs` has each measure's model. `unsigned` are the times that are not known to be at least 0.
    """

    def __init__(
        self,
        designs: Mapping[Node, Design],
        question: Question,
        nodes: Mapping[Term, Node],
        times: Mapping[Node, Fraction | None],
        enclosed: bool,
    ) -> None:
        self._nodes, self._times = dict(nodes), times
        self._nodes |= {k.Var(name, k.REAL): Node("real", value=name) for name in question.names("real")}
        self._terms = {node: term for term, node in nodes.items()}
        self._facts: dict[Node, Theorem] = {}
        self._plain = [
            each for each in question.assumptions if all(part.op != "measure" for part in walk(each))
        ]
        self.unsigned: list[Node] = []
        for node in question.having("measure"):
            fact = self._facts[node] = designs[node].own(self._fact(designs[node], node, enclosed))
            first = fact.conclusion.args[0]
            self._terms[node] = first.args[1] if fact.conclusion.head is k.AND else first
            self._nodes[self._terms[node]] = node
        facts = list(self._facts.values())
        facts += whole_powers(facts, list(map(self._translated, self._plain)))
        self.background = Background(self._terms, facts, self._value)

    def _translated(self, node: Node) -> Term:
        if not is_analytic(Question(node), Background()):
            return Translation(self._terms)(node)
        from formal.tools.claims.analytic.terms import AnalyticTranslation

        return AnalyticTranslation(self._terms)(node)

    def _fact(self, design: Design, node: Node, enclosed: bool) -> Theorem:
        if not node.args or node.args[0].op == "infinity":
            fact = design.long_run(exact=not enclosed)[0] if node.args else design.mean_life[0]
            return _enclosed(fact) if enclosed else fact
        works, system, time = kind_of(node) in ("R", "A"), design.system, self._times[node.args[0]]
        if enclosed:
            bounded = (system.reliability if works else system.failure)(time).theorem
            assert bounded is not None
            return bounded
        general = system.formula_theorem() if works else system.failure_equation()
        moment = self._translated(node.args[0]) if time is None else real(time)
        fact = k.instantiate(general, {t: moment})
        if time is not None:
            return settled(fact, moment >= 0)
        if is_derived(node.args[0]):
            fact = self._by_its_formula(fact)
            if sign := self._sign(moment):
                return derived.cut(sign, fact)
        self.unsigned.append(node.args[0])
        return fact

    def _equations(self) -> dict[Term, Theorem]:
        return {
            each.conclusion.args[0]: each for each in self._facts.values() if each.conclusion.head is k.EQ
        }

    def _by_its_formula(self, fact: Theorem) -> Theorem:
        return derived.transitive(fact, replaced(fact.conclusion.args[1], self._equations()))

    def _sign(self, moment: Term) -> Theorem | None:
        from formal.tools.claims.analytic.methods import context_of
        from formal.tools.claims.analytic.prover import DEAD_ENDS, show

        bounded = [each for each in self._facts.values() if each.conclusion.head is k.AND]
        given: Sequence[Theorem] = [*bounded, *(k.assume(self._translated(each)) for each in self._plain)]
        same = replaced(moment >= 0, self._equations())
        with suppress(*DEAD_ENDS, Undecided):
            shown = show(context_of(given, Budget(_SECONDS_FOR_A_SIGN)), same.conclusion.args[1])
            return derived.transport(derived.symmetric(same), shown)
        return None

    def _value(self, node: Node, reals: Mapping[str, Fraction], make: Callable[[Fraction], Any]) -> Any:
        if (fact := self._facts.get(node)) is None:  # such as R(n), written out at n = 1
            raise Undetermined
        if fact.conclusion.head is k.AND:
            lower, upper = map(make, bounds(fact))
            if not hasattr(lower, "union"):
                raise Undetermined
            return lower.union(upper)
        value: dict[Term, Any] = {}
        for part in k.subterms(
            fact.conclusion.args[1], children=lambda e: () if e in self._nodes else e.args
        ):
            if (named := self._nodes.get(part)) is not None:
                value[part] = (
                    make(reals[named.value]) if named.op == "real" else self._value(named, reals, make)
                )
            elif part.head == "number":
                value[part] = make(part.data)
            elif part.head is k.NEG:
                value[part] = -value[part.args[0]]
            elif str(part.head) in _FUNCTIONS:
                value[part] = _FUNCTIONS[str(part.head)](*[value[each] for each in part.args])
            else:
                raise Undetermined
        return value[fact.conclusion.args[1]]
