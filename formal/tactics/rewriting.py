"""Rewriting from left to right, inside out, until nothing applies. Its steps need no solver."""

from __future__ import annotations

import operator
from collections import defaultdict
from collections.abc import Callable, Generator, Iterable
from functools import cache, partial
from typing import Any

from formal import kernel as k
from formal.kernel import Symbol, Term, Theorem
from formal.tactics import derived
from formal.tactics.matching import Classes, Matcher
from formal.tactics.rules import Rule, conclusions, rule_of
from formal.tactics.statements import definition_of
from formal.tactics.syntax import Vars, fresh

MAX_STEPS = 1_000_000
MAX_NESTING = 100_000
_ON_NUMBERS: dict[object, Callable[..., Any]] = {
    k.ADD: operator.add, k.SUB: operator.sub, k.MUL: operator.mul, k.NEG: operator.neg,
    k.DIV: operator.truediv, k.EQ: operator.eq, k.LT: operator.lt, k.LE: operator.le,
}  # fmt: skip
_Work = Generator[Term, Theorem | None, Theorem | None]


@cache
def _built_in_rules() -> list[Rule]:
    (a, b), (P,), rest = Vars("a b", k.ALPHA), Vars("P", k.BOOL), k.Var("L", k.List(k.ALPHA))
    first, second = k.constructors(k.Pair(k.ALPHA, k.ALPHA))[0].selectors
    head, tail = k.constructors(rest.sort)[1].selectors
    c = k.Var("c", k.BETA)
    claims = [
        k.ITE(k.TRUE, a, b) == a, k.ITE(k.FALSE, a, b) == b, (a == a) == k.TRUE,
        ~k.TRUE == k.FALSE, ~k.FALSE == k.TRUE, (k.TRUE & P) == P, (P & k.TRUE) == P,
        first(k.PAIR(a, c)) == a, second(k.PAIR(a, c)) == c,
        head(k.CONS(a, rest)) == a, tail(k.CONS(a, rest)) == rest,
    ]  # fmt: skip
    return [Rule(each, list(k.free_variables(each)), partial(derived.evident, each)) for each in claims]


def _on_numbers(term: Term) -> Theorem | None:
    if term.head not in _ON_NUMBERS or any(arg.head != "number" for arg in term.args):
        return None
    if term.head is k.DIV and term.args[1].data == 0:
        return None
    value = _ON_NUMBERS[term.head](*[arg.data for arg in term.args])
    if term.sort is k.BOOL:
        return derived.evident(term == (k.TRUE if value else k.FALSE))
    return derived.evident(term == (int(value) if term.sort is k.INT else value))


class Rewriter:
    """`settle` proves the condition of a rule, or returns None. `unfold` adds all transparent definitions."""

    def __init__(
        self, rules: Iterable[Rule], settle: Callable[[Term], Theorem | None], unfold: bool = False
    ) -> None:
        self.fired: dict[Rule, None] = {}
        #: For each rule that matched in vain, its first such instance.
        self.blocked: dict[Rule, Term] = {}
        self._rules: dict[object, list[tuple[Rule, Term]]] = defaultdict(list)
        self._settle, self._unfold = settle, unfold
        self._looked_up: set[object] = set()
        self._done: dict[Term, Theorem | None] = {}
        for rule in [*rules, *_built_in_rules()]:
            self._add(rule)

    def _add(self, rule: Rule) -> None:
        for claim in conclusions(rule.body):
            left = claim.args[0] if claim.head in (k.EQ, k.NOT) else claim
            self._rules[left.head].append((rule, left))

    def __call__(self, term: Term) -> Theorem:
        """⊢ term = its normal form."""
        # A stack of generators, since a long list is a term too deep for Python's own stack.
        stack, answer = [(term, self._normalise(term))], None
        for _ in range(MAX_STEPS):
            current, work = stack[-1]
            try:
                wanted = work.send(answer)
            except StopIteration as finished:
                answer = self._done[current] = finished.value
                stack.pop()
                if not stack:
                    return answer or derived.reflexive(term)
                continue
            answer = self._done.get(wanted)
            if wanted not in self._done:
                stack.append((wanted, self._normalise(wanted)))
            if len(stack) > MAX_NESTING:
                break
        raise k.KernelError(f"rewriting does not end; it has reached {stack[-1][0]}")

    def _normalise(self, term: Term) -> _Work:
        steps = []
        if term.head == "lambda":
            point = fresh(term.sort.args[0])
            if inside := (yield term(point)):
                new = k.Lambda(point, inside.conclusion.args[1])
                steps.append(k.modus_ponens(derived.extensionality(term, new), k.generalise(point, inside)))
        elif term.args:
            changes = []
            for arg in term.args:
                changes.append((yield arg))
            if any(changes):
                pairs = zip(changes, term.args, strict=True)
                steps.append(derived.congruence(term, [new or derived.reflexive(old) for new, old in pairs]))
        current = steps[-1].conclusion.args[1] if steps else term
        step = self._at_top(current)
        steps += [step] if step else []
        if step or (steps and term.head is k.APPLY):  # a new function may have been applied
            further = yield steps[-1].conclusion.args[1]
            steps += [further] if further else []
        return derived.transitive(*steps) if steps else None

    def _at_top(self, term: Term) -> Theorem | None:
        if self._unfold and isinstance(term.head, Symbol) and term.head not in self._looked_up:
            self._looked_up.add(term.head)
            definition = definition_of(term.head)
            for rule in definition.rules if definition and not definition.opaque else ():
                self._add(rule)
        for rule, left in self._rules.get(term.head, ()):
            matcher = Matcher(rule.variables, rule.fixed_sorts, Classes())
            for match in matcher.match_top(left, term, matcher.start):
                equation = self._equation(instance := rule.instance(match), term)
                if equation and equation.conclusion.args[1] is not term:
                    self.fired[rule] = None
                    return equation
                self.blocked.setdefault(rule, instance.conclusion)
        return _on_numbers(term)

    def _equation(self, theorem: Theorem, term: Term) -> Theorem | None:
        """⊢ term = something, out of an instance of a rule."""
        claim = theorem.conclusion
        if claim.head is k.IMPLIES:
            condition = self._settle(claim.args[0])
            return self._equation(k.modus_ponens(theorem, condition), term) if condition else None
        if claim.head is k.AND:
            return next(filter(None, (self._equation(part, term) for part in derived.split(theorem))), None)
        if claim.head is k.EQ and claim.args[0] is term:
            return theorem
        (P,) = Vars("P", k.BOOL)
        if claim is term or (claim.head is k.NOT and claim.args[0] is term):
            schema = k.IMPLIES(P, P == k.TRUE) if claim is term else k.IMPLIES(~P, P == k.FALSE)
            return k.modus_ponens(k.instantiate(derived.evident(schema), {P: term}), theorem)
        if claim.head is k.EQ and claim.args[0].head is term.head:
            # The rule's n + 1 matched a numeral, so its left side is the term but for arithmetic.
            pairs = list(zip(term.args, claim.args[0].args, strict=True))
            if all(a is b or (a.head == "number" and b.head in (k.ADD, k.TO_REAL)) for a, b in pairs):
                equal = [derived.reflexive(a) if a is b else derived.evident(a == b) for a, b in pairs]
                return derived.transitive(derived.congruence(term, equal), theorem)
        return None


def reverse(theorem: Theorem) -> Theorem:
    """An equation read from right to left, with its variables and conditions kept."""
    rule = rule_of(theorem)
    inner = rule.prove()
    claim = inner.conclusion
    if claim.head is k.IMPLIES:
        flipped = k.discharge(claim.args[0], reverse(k.modus_ponens(inner, k.assume(claim.args[0]))))
    else:
        flipped = derived.symmetric(inner)
    for variable in reversed(rule.variables):
        flipped = k.generalise(variable, flipped)
    return flipped
