"""Ground instances of definitions and lemmas, on the terms of a goal.

The solver is quick and steady on such instances, and neither on the quantified facts behind them.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress

from formal import kernel as k
from formal.kernel import Symbol, Term, Theorem
from formal.tactics.derived import split
from formal.tactics.matching import Classes, Match, Matcher, TooMuchMatching
from formal.tactics.rules import Rule, Trigger, conclusions, is_general, rule_of
from formal.tactics.statements import definition_of

MAX_INSTANCES = 800
MAX_PASSES = 100


class Instances:
    """Grows `theorems` from the terms that it has seen, those of the instances included."""

    def __init__(self, automatic: Sequence[Rule]) -> None:
        self.theorems: dict[Term, Theorem] = {}
        self.fired: dict[Rule, None] = {}
        self.made: dict[Rule, list[Term]] = defaultdict(list)
        self.terms: set[Term] = set()
        self._by_head: dict[object, list[Term]] = defaultdict(list)
        self._classes = Classes()
        self._tried: set[tuple[object, ...]] = set()
        #: For a rule's lone pattern: how many terms it has been matched against, and after how many merges.
        self._matched: dict[tuple[Rule, Term], tuple[int, int]] = {}
        self._automatic = list(automatic)
        self._general: list[Rule] = []

    def add_terms(self, *roots: Term) -> None:
        for term in k.subterms(*roots, children=lambda part: () if part in self.terms else part.args):
            if term.loose or term in self.terms:
                continue
            self.terms.add(term)
            if isinstance(term.head, Symbol) and term.head not in self._by_head:
                definition = definition_of(term.head)
                if definition and not definition.opaque:
                    self._automatic += definition.rules
            self._by_head[term.head].append(term)

    def add_fact(self, theorem: Theorem) -> None:
        formula = theorem.conclusion
        if formula in self.theorems:
            return
        if formula.head is k.AND and any(map(is_general, formula.args)):
            for part in split(theorem):
                self.add_fact(part)
            return
        self.theorems[formula] = theorem
        self.add_terms(formula)
        if is_general(formula):
            self._general.append(rule_of(theorem))
        self._merge_equals(formula)

    def _merge_equals(self, formula: Term) -> None:
        for claim in conclusions(formula):
            if claim.head is k.EQ and claim.args[0].sort is k.BOOL:
                self._merge_equals(claim.args[1])  # an unfolded predicate
            elif claim.head is k.EQ:
                self._classes.merge(*claim.args)

    def grow(self, named: Sequence[Rule], depth: int) -> None:
        """Named lemmas may feed each other for ever, so they get `depth` rounds. The rest runs dry."""
        with suppress(TooMuchMatching):  # the instances found so far may well be enough
            self._grow(named, depth)

    def _grow(self, named: Sequence[Rule], depth: int) -> None:
        self._run_dry()
        for _ in range(depth):
            size = len(self.theorems)
            for rule in named:
                self._fire(rule, rule.triggers)
            for rule in [*self._general, *(rule for rule in named if rule not in self.fired)]:
                self._fire(rule, rule.triggers + rule.spare_triggers)
            if len(self.theorems) == size:
                break
            self._run_dry()

    def _run_dry(self) -> None:
        for _ in range(MAX_PASSES):
            size = len(self.terms), len(self.theorems)
            self._look_inside_applications()
            self._select_fields()
            for rule in self._automatic:
                self._fire(rule, rule.triggers)
            if size == (len(self.terms), len(self.theorems)):
                return

    def _look_inside_applications(self) -> None:
        """The solver knows that ω ∈ A ∩ B is about ω ∈ A, and how to apply a lambda. Follow it there."""
        for term in tuple(self._by_head[k.APPLY]):
            function, point = term.args
            for equal in tuple(self._classes.of(function)):
                if equal.head in (k.UNION, k.INTER, k.DIFF, "lambda") and self._first(term, equal):
                    values = [each(point) for each in ((equal,) if equal.head == "lambda" else equal.args)]
                    self.add_terms(*values)
                    if term.sort is not k.BOOL:
                        self._classes.merge(term, values[0])

    def _select_fields(self) -> None:
        """The solver knows that TL(x :: L) is L; so must matching."""
        selectors = [head for head in self._by_head if isinstance(head, Symbol) and head.kind == "selector"]
        for term in [term for selector in selectors for term in self._by_head[selector]]:
            (whole,) = term.args
            owner = next(each for each in k.constructors(whole.sort) if term.head in each.selectors)
            for equal in tuple(self._classes.of(whole)):
                if equal.head is owner.make and term.sort is not k.BOOL:
                    self._classes.merge(term, equal.args[owner.selectors.index(term.head)])

    def _first(self, *key: object) -> bool:
        key = tuple(map(id, key))
        return key not in self._tried and not self._tried.add(key)  # type: ignore[func-returns-value]

    def _candidates(self, pattern: Term, start: int) -> list[Term]:
        """The terms with the pattern's head, less those that a glance at their arguments rules out."""
        terms, equals = self._by_head.get(pattern.head, [])[start:], self._classes.of
        for i, arg in enumerate(pattern.args):
            if isinstance(arg.head, Symbol) and arg.head not in (k.ADD, k.TO_REAL):
                if arg.head not in self._by_head:
                    return []
                terms = [
                    t for t in terms if any(e.head is arg.head for a in t.args[i : i + 1] for e in equals(a))
                ]
        return terms

    def _already_matched(self, rule: Rule, pattern: Term) -> int:
        """How many of the terms with the pattern's head have nothing new to give. Now all count as seen."""
        count, merges = self._matched.get((rule, pattern), (0, 0))
        self._matched[rule, pattern] = len(self._by_head[pattern.head]), self._classes.merges
        if not count or merges == self._classes.merges:
            return count
        # No equation matters to a pattern whose arguments are all different variables.
        return count if len(rule.variables.keys() & pattern.args) == len(pattern.args) > 0 else 0

    def _matches(
        self, matcher: Matcher, trigger: Trigger, found: Match, start: int = 0
    ) -> Iterator[tuple[Term, Match]]:
        for term in self._candidates(trigger[0], start):
            for match in matcher.match_top(trigger[0], term, found):
                rest = self._matches(matcher, trigger[1:], match) if trigger[1:] else [(term, match)]
                yield from ((term, whole) for _, whole in rest)

    def _fire(self, rule: Rule, triggers: Iterable[Trigger]) -> None:
        for trigger in triggers:
            if trigger[0].head not in self._by_head:
                continue
            start = 0 if trigger[1:] else self._already_matched(rule, trigger[0])
            if start == len(self._by_head[trigger[0].head]):
                continue
            matcher = Matcher(rule.variables, rule.fixed_sorts, self._classes)
            for term, match in list(self._matches(matcher, trigger, matcher.start, start)):
                values = [match.values.get(each) for each in rule.variables]
                if len(self.theorems) >= MAX_INSTANCES:
                    raise TooMuchMatching
                if self._first(rule, term, *values):
                    self.fired[rule] = None
                    self.add_terms(*match.values.values())  # which also keeps their ids their own
                    self.add_fact(instance := rule.instance(match))
                    self.made[rule].append(instance.conclusion)
                    if term.sort is not k.BOOL:
                        self._classes.merge(term, k.substitute(trigger[0], match.values, match.sorts))
