"""Taking a limit along the structure of a term, by the rules for sums, products and quotients."""

from __future__ import annotations

from collections.abc import Mapping

from formal import kernel as k
from formal.render.text import text
from formal.tactics import Fact, Lambda, Lemma, Or, Proof, Term, Theorem, derived
from formal.tactics.syntax import fresh
from theories.foundations.calculus import limits
from theories.foundations.calculus.definitions import at_point, continuous_at, from_left, from_right, tends_to
from formal.algebra.rational_functions import dependent_parts
from theories.foundations.calculus.steps import pointwise, restate, side_condition, unfold

_RULES = {
    k.ADD: limits.tends_to_add,
    k.SUB: limits.tends_to_sub,
    k.MUL: limits.tends_to_mul,
    k.DIV: limits.tends_to_div,
    k.NEG: limits.tends_to_neg,
}


class ByStructure:
    """Derives, for each part of a function's body, a theorem whose last argument is that part's result."""

    rules: Mapping[k.Symbol, Lemma]
    #: What the rules call the function and the result of each operand.
    names: tuple[tuple[str, str], ...]
    what: str

    def __init__(self, proof: Proof, function: Term, **common: Term) -> None:
        self.proof, self.common = proof, common
        self.variable = fresh(function.sort.args[0])
        self.body = function(self.variable)
        self.varying = dependent_parts(self.body, self.variable)
        self.done: dict[Term, Theorem] = {}
        self.used: dict[Lemma, None] = {}

    def function(self, part: Term) -> Term:
        return Lambda(self.variable, part)

    def apply(self, lemma: Lemma, *premises: Theorem, **values: Term) -> Theorem:
        """A lemma's conclusion from its first hypotheses; any further ones are side conditions."""
        self.used[lemma] = None
        rule = lemma(**values)
        if not lemma.given:
            return rule
        wanted = rule.conclusion.args[0].args if len(lemma.given) > 1 else rule.conclusion.args[:1]
        rest = [side_condition(self.proof, each) for each in wanted[len(premises) :]]
        return k.modus_ponens(rule, derived.conjoin(*premises, *rest))

    def whole(self, part: Term) -> Theorem | None:
        """The theorem for a part that is not to be taken apart."""
        raise NotImplementedError

    def composed(self, outer: Term, inner: Theorem) -> Theorem:
        """The theorem for a function of one variable, applied to a part."""
        raise self.unknown(outer)

    def unknown(self, function: Term) -> Exception:
        return self.proof.fail(f"no rule and no known fact gives the {self.what} of {text(function)}")

    def _operands(self, part: Term) -> tuple[Term, ...]:
        if theorem := self.whole(part):
            self.done[part] = theorem
            return ()
        if part.head in self.rules and part.sort is k.REAL:
            return part.args
        inner = tuple(dict.fromkeys(arg for arg in part.args if arg in self.varying))
        if len(inner) != 1 or inner[0].sort is not k.REAL or part.sort is not k.REAL:
            raise self.unknown(self.function(part))
        return inner

    def run(self) -> Theorem:
        for part in k.subterms(self.body, children=self._operands):
            if part in self.done:
                continue
            if isinstance(part.head, k.Symbol) and part.head in self.rules:
                operands = [self.done[arg] for arg in part.args]
                values = dict(self.common)
                for (function, result), each in zip(self.names, operands, strict=False):
                    values |= {function: each.conclusion.args[0], result: each.conclusion.args[-1]}
                self.done[part] = self.apply(self.rules[part.head], *operands, **values)
            else:
                assert isinstance(part.head, k.Symbol)
                inner, hole = next(arg for arg in part.args if arg in self.varying), fresh(k.REAL)
                outer = Lambda(hole, part.head(*[hole if arg is inner else arg for arg in part.args]))
                self.done[part] = self.composed(outer, self.done[inner])
        return self.done[self.body]

    def conclude(self, theorem: Theorem) -> Theorem:
        self.proof.note("have", theorem.conclusion, list(self.used))
        return self.proof.know(theorem)


class LimitAlgebra(ByStructure):
    """Limits from constants, the variable and the limits that are known."""

    rules, names, what = _RULES, (("f", "l"), ("g", "m")), "limit"

    def __init__(self, proof: Proof, function: Term, approach: Term) -> None:
        super().__init__(proof, function, F=approach)
        self.approach = approach
        facts = [unfold(each) if each.conclusion.head is continuous_at else each for each in proof.known]
        self.known = {
            each.conclusion.args[0](self.variable): each
            for each in facts
            if each.conclusion.head is tends_to and each.conclusion.args[1] is approach
        }

    def whole(self, part: Term) -> Theorem | None:
        if part not in self.varying:
            return self.apply(limits.tends_to_const, c=part, F=self.approach)
        if part is self.variable and self.approach.head in (at_point, from_right, from_left):
            point = k.Var("a", k.REAL)
            assert isinstance(self.approach.head, k.Symbol)
            one = Or(
                *[self.approach.head(point) == each(point) for each in (at_point, from_right, from_left)]
            )
            finite = k.instantiate(derived.evident(one), {point: self.approach.args[0]})
            return self.apply(limits.tends_to_id, finite, F=self.approach, a=self.approach.args[0])
        return self.known.get(part)


def by_limit_algebra(proof: Proof, model: Term, *facts: Fact) -> None:
    """Close a limit: the function eventually equals `model`, whose limit the rules give."""
    function, approach, value = proof.goal.args
    algebra = LimitAlgebra(proof, model, approach)
    found = algebra.conclude(algebra.run())
    limit = found.conclusion.args[2]
    if model is not function:
        x = limits.x
        agree = limits.have_eventually(proof, x, approach, model(x) == function(x), *facts)
        found = derived.apply(limits.tends_to_congr(f=model, g=function, F=approach, l=limit), found, agree)
    equal = derived.reflexive(limit) if limit is value else pointwise(proof, limit == value)
    proof.close(lambda: restate(found, 2, equal))
