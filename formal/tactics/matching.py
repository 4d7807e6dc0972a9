"""Matching a lemma's terms against a goal's, up to the equations that are known."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from formal import kernel as k
from formal.kernel import Sort, Term
from formal.tactics.syntax import fresh

MAX_STEPS = 40_000


class Match(NamedTuple):
    values: dict[Term, Term]
    sorts: dict[Sort, Sort]


class TooMuchMatching(Exception):
    """The classes have grown so large that the ways to match are past counting."""


class Classes:
    """Terms that are, or may be, equal. A wrong guess only costs a useless instance."""

    def __init__(self) -> None:
        self.steps = self.merges = 0
        self._members: dict[Term, list[Term]] = {}

    def of(self, term: Term) -> Sequence[Term]:
        return self._members.get(term) or (term,)

    def same(self, a: Term, b: Term) -> bool:
        return self.of(a)[0] is self.of(b)[0]

    def merge(self, a: Term, b: Term) -> None:
        if not self.same(a, b):
            large, small = sorted((self._members.setdefault(each, [each]) for each in (a, b)), key=len)[::-1]
            large.extend(small)
            self.merges += 1
            self._members.update(dict.fromkeys(small, large))


class Matcher:
    """Finds values for `variables`. A function variable applied to bound variables matches any term."""

    def __init__(self, variables: Collection[Term], fixed_sorts: Collection[Sort], classes: Classes) -> None:
        self.variables, self.classes = variables, classes
        self.start = Match({}, {sort: sort for sort in fixed_sorts})

    def match(self, pattern: Term, term: Term, found: Match, bound: dict[Term, Term]) -> Iterator[Match]:
        """`bound` pairs the variables that stand for binders passed so far, the pattern's with the term's."""
        self.classes.steps += 1
        if self.classes.steps > MAX_STEPS:
            raise TooMuchMatching
        if pattern.sort is not term.sort or pattern.sort.variables():
            found = Match(found.values, dict(found.sorts))
            if not pattern.sort.match(term.sort, found.sorts):
                return
        function, points = pattern, []
        while bound and function.head is k.APPLY and function.args[1] in bound:
            points.append(bound[function.args[1]])
            function = function.args[0]
        if function in self.variables:
            for point in points:
                term = k.Lambda(point, term)
            yield from self._assign(function, term, found, bound)
        elif pattern.head == "lambda":
            mine, theirs = fresh(pattern.sort.args[0]), fresh(term.sort.args[0])
            yield from self.match(pattern(mine), term(theirs), found, {**bound, mine: theirs})
        elif pattern.head in ("var", "number"):
            if self.classes.same(bound.get(pattern, pattern), term):
                yield found
        else:
            for member in tuple(self.classes.of(term)):
                yield from self.match_head(pattern, member, found, bound)

    def match_head(self, pattern: Term, term: Term, found: Match, bound: dict[Term, Term]) -> Iterator[Match]:
        if pattern.head is term.head and len(pattern.args) == len(term.args):
            yield from self._match_all(pattern.args, term.args, found, bound)
        elif pattern.head is k.ADD and term.sort is k.INT and term.head == "number" == pattern.args[1].head:
            rest = int(term.data - pattern.args[1].data)  # 3 is n + 1
            if rest >= 0:
                yield from self.match(pattern.args[0], k.to_term(rest), found, bound)
        elif pattern.head is k.TO_REAL and term.head == "number" and term.data.denominator == 1:
            yield from self.match(pattern.args[0], k.to_term(int(term.data)), found, bound)

    def _match_all(
        self, patterns: Sequence[Term], terms: Sequence[Term], found: Match, bound: dict[Term, Term]
    ) -> Iterator[Match]:
        if not patterns:
            yield found
            return
        for further in self.match(patterns[0], terms[0], found, bound):
            yield from self._match_all(patterns[1:], terms[1:], further, bound)

    def _assign(self, variable: Term, term: Term, found: Match, bound: dict[Term, Term]) -> Iterator[Match]:
        if variable in found.values:
            if self.classes.same(found.values[variable], term):
                yield found
        elif not bound or set(bound.values()).isdisjoint(k.free_variables(term)):
            sorts = dict(found.sorts)
            if variable.sort.match(term.sort, sorts):
                yield Match({**found.values, variable: term}, sorts)

    def match_top(self, pattern: Term, term: Term, found: Match) -> Iterator[Match]:
        """Match the term itself, and only its arguments up to equations."""
        sorts = dict(found.sorts)
        if pattern.head in ("lambda", "var", "number"):
            yield from self.match(pattern, term, found, {})
        elif pattern.sort.match(term.sort, sorts):
            yield from self.match_head(pattern, term, Match(found.values, sorts), {})
