"""Which instance of a lemma is meant, judged by the goal and by what is known.

The search proposes values for the lemma's variables. A wrong guess makes a step fail, and nothing worse.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import islice

from formal import kernel as k
from formal.kernel import Term, Theorem, Value
from formal.tactics.derived import assignment
from formal.tactics.matching import Classes, Match, Matcher, TooMuchMatching
from formal.tactics.rules import conclusions, distinctive_parts
from formal.tactics.statements import CITED, Lemma
from formal.tactics.syntax import conjuncts

_WIDTH = 12  # partial guesses that are carried on from one hypothesis to the next


class Inference:
    """Guesses at one lemma's instance.

    The conclusion is matched against the goal or its parts. Variables that this leaves open are taken
    from the known facts that match the hypotheses, the latest first. Any others stay as they are.
    """

    def __init__(self, lemma: Lemma, goal: Term, known: Sequence[Term]) -> None:
        self._lemma, self._goal = lemma, goal
        self._known = dict.fromkeys(part for each in reversed(known) for part in conjuncts(each))
        self._in_goal, self._in_known = _closed_parts(goal), _closed_parts(*self._known)
        self._matcher = Matcher(dict.fromkeys(lemma.variables), (), Classes())
        self._hypotheses = [part for each in lemma.given for part in conjuncts(each)]
        self._marks = distinctive_parts(lemma.shows)

    def instances(self, values: Mapping[str, Value] | None = None) -> Iterator[Theorem]:
        """The likeliest first. Each has these values, and there is at least one."""
        start = Match(*assignment(self._lemma.named(values or {})))
        guesses = []
        with suppress(TooMuchMatching):
            for partial in self._starts(start):
                guesses += self._completed(partial)
        distinct = {k.substitute(self._lemma.statement, *each): each for each in guesses or [start]}
        return map(self._instance, sorted(distinct.values(), key=self._fit, reverse=True))

    def of_goal(self) -> Theorem | None:
        """The instance whose conclusion is the goal itself, if there is one."""
        with suppress(TooMuchMatching):
            starts = self._concluding(self._matcher.start)
            if guesses := [each for start in starts for each in self._completed(start)]:
                return self._instance(max(guesses, key=self._fit))
        return None

    def _instance(self, guess: Match) -> Theorem:
        theorem = k.instantiate(self._lemma.theorem, *guess)
        CITED[theorem] = self._lemma
        return theorem

    def _matches(self, pattern: Term, terms: Iterable[Term], guess: Match) -> Iterator[Match]:
        for term in terms:
            if term.head is pattern.head:
                yield from self._matcher.match_top(pattern, term, guess)

    def _concluding(self, start: Match) -> Iterator[Match]:
        for claim in dict.fromkeys([self._lemma.shows, *conclusions(self._lemma.shows)]):
            yield from self._matches(claim, [self._goal], start)

    def _starts(self, start: Match) -> Iterator[Match]:
        yield from self._concluding(start)
        for mark in self._marks:
            yield from islice(self._matches(mark, self._in_goal, start), _WIDTH)
        yield start

    def _completed(self, start: Match) -> list[Match]:
        # A bare comparison, such as x > 0, matches too much to be asked first.
        telling = [each for each in self._hypotheses if distinctive_parts(each)]
        bare = [each for each in self._hypotheses if not distinctive_parts(each)]
        sources = [
            *((each, self._known) for each in sorted(telling, key=lambda t: -len(k.free_variables(t)))),
            *((each, self._in_goal | self._in_known) for each in self._marks),
            *((each, self._known) for each in bare),
        ]
        guesses = [start]
        for pattern, terms in sources:
            variables, further = k.free_variables(pattern).keys(), []
            for guess in guesses:
                found = [] if variables <= guess.values.keys() else self._matches(pattern, terms, guess)
                further += list(found) or [guess]
            guesses = further[:_WIDTH]
        return guesses

    def _fit(self, guess: Match) -> tuple[int, ...]:
        shows = k.substitute(self._lemma.shows, *guess)
        marks = [k.substitute(each, *guess) for each in self._marks]
        return (
            not all(part in self._known for part in conjuncts(shows)),
            any(part is self._goal for part in (shows, *conclusions(shows))),
            sum(each in self._in_goal for each in marks)
            + sum(k.substitute(each, *guess) in self._known for each in self._hypotheses),
            sum(each in self._in_known for each in marks),
        )


def _closed_parts(*terms: Term) -> dict[Term, None]:
    """Outermost first, and none that speaks of a bound variable."""
    return {part: None for term in terms for part in reversed(list(k.subterms(term))) if not part.loose}
