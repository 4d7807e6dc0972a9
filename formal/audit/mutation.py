"""Variants of a theorem. One that the evaluator finds false must not be provable by the theorem's proof."""

from __future__ import annotations

import os
import signal
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from random import Random

from formal import kernel as k
from formal.audit.quantifiers import conjuncts
from formal.audit.search import Instance, Statement, Trial, find_counterexample
from formal.audit.values import Vocabulary
from formal.kernel import Symbol, Term
from formal.render.text import text
from formal.tactics import Lemma
from formal.tactics.statements import DEFINITIONS
from formal.tactics.syntax import Implies, fresh

_SWAPS = {
    k.ADD: k.SUB, k.SUB: k.ADD, k.MUL: k.ADD, k.DIV: k.MUL, k.LT: k.LE, k.LE: k.LT, k.AND: k.OR, k.OR: k.AND,
    k.UNION: k.INTER, k.INTER: k.UNION, k.DIFF: k.UNION, k.EXISTS: k.FORALL,
}  # fmt: skip
#: For each theorem: how many variants of a kind are evaluated at most, and how many false ones are tried.
#: A proof that fails is slow, which is what keeps these small.
_OF_HYPOTHESES, _OF_CONCLUSION = (3, 1), (8, 2)


@dataclass(frozen=True, eq=False)
class Variant:
    change: str
    given: tuple[Term, ...]
    shows: Term


def _changes(term: Term, random: Random) -> Iterator[tuple[str, Term]]:
    """What may stand in the place of a term, by a change at its head."""
    head, args = term.head, term.args
    if term.head == "number":
        yield (
            f"{text(term)} raised by 1",
            k.to_term(int(term.data) + 1 if term.sort is k.INT else term.data + 1),
        )
    if not isinstance(head, Symbol):
        return
    if head in _SWAPS:
        yield f"{head} swapped for {_SWAPS[head]}", _SWAPS[head](*args)
    if head in (k.NEG, k.NOT):
        yield "a sign dropped", args[0]
    if head in (k.LT, k.LE, k.SUBSET, k.SUB):
        yield f"the sides of {head} exchanged", head(args[1], args[0])
    if head is k.EQ:
        yield ("= swapped for <", k.LT(*args)) if args[0].sort in (k.INT, k.REAL) else ("= negated", ~term)
    if head in DEFINITIONS:
        alike = [each for each in DEFINITIONS if (each.params, each.result) == (head.params, head.result)]
        if others := sorted((each for each in alike if each is not head), key=str):
            other = random.choice(others)
            yield f"{head} swapped for {other}", other(*args, sort=term.sort)


def _sites(
    term: Term, put: Callable[[Term], Term], seen: set[Term]
) -> Iterator[tuple[Term, Callable[[Term], Term]]]:
    """Each subterm at its first place, with the way to put another there."""
    if term in seen:
        return
    seen.add(term)
    yield term, put
    if term.head == "lambda":
        point = fresh(term.sort.args[0])
        yield from _sites(term(point), lambda new: put(k.Lambda(point, new)), seen)
    elif isinstance(head := term.head, Symbol):

        def replaced(index: int, new: Term) -> Term:
            return put(head(*term.args[:index], new, *term.args[index + 1 :], sort=term.sort))

        for index, arg in enumerate(term.args):
            yield from _sites(arg, partial(replaced, index), seen)


def conclusion_variants(lemma: Lemma, random: Random) -> Iterator[Variant]:
    """With one sign, relation, number or operator of the conclusion changed; in a random order."""
    sites = list(_sites(lemma.shows, lambda new: new, set()))
    for term, put in random.sample(sites, len(sites)):
        for change, new in _changes(term, random):
            if (shows := put(new)) is not lemma.shows:
                yield Variant(change, lemma.given, shows)


def hypothesis_variants(lemma: Lemma, random: Random) -> Iterator[Variant]:
    """With one hypothesis dropped, or a strict one relaxed; in a random order."""
    given = [part for each in lemma.given for part in conjuncts(each)]
    for index in random.sample(range(len(given)), len(given)):
        before, hypothesis, after = given[:index], given[index], given[index + 1 :]
        yield Variant(f"{text(hypothesis)} dropped", (*before, *after), lemma.shows)
        if hypothesis.head is k.LT:
            yield Variant(
                f"{text(hypothesis)} relaxed", (*before, k.LE(*hypothesis.args), *after), lemma.shows
            )


@dataclass(frozen=True)
class Mutants:
    """Of the variants that were `evaluated`, `false` had a counterexample. `provable` must be empty.

    The proofs of `stopped` of them did not fail by themselves, but ran out of time. No variant is tried
    unless the proof is `repeatable`: one that defines a constant, say, can be run only once.
    """

    name: str
    evaluated: int
    false: int
    stopped: int
    provable: tuple[str, ...]
    repeatable: bool = True


def _is_provable(lemma: Lemma, variant: Variant) -> bool:
    try:
        return bool(lemma.restated(variant.given, variant.shows).theorem)
    except Exception:  # a proof that is run on another statement may stop in any way
        return False


def _within(seconds: float, question: Callable[[], bool]) -> bool | None:
    """The answer, or None if it takes more processor time. On a false goal z3 can overrun its own limits."""
    if not hasattr(os, "fork"):
        return question()
    if (child := os.fork()) == 0:
        status = 2
        try:
            for alarm in (signal.SIGPROF, signal.SIGALRM):
                signal.signal(alarm, signal.SIG_DFL)
            signal.setitimer(signal.ITIMER_PROF, seconds)
            signal.setitimer(signal.ITIMER_REAL, 30 * seconds)
            status = int(question())
        finally:
            os._exit(status)
    return {0: False, 1: True}.get(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))


def try_variants(lemma: Lemma, trial: Trial, vocabulary: Vocabulary, seed: int = 0) -> Mutants:
    """`trial` is an instance of the lemma, on which most changes to its conclusion show at once."""

    def refuted(variant: Variant) -> Instance | None:
        statement = Statement.of(lemma.name, Implies(variant.given, variant.shows))
        if variant.given is lemma.given and lemma.shows is trial.statement.shows:
            return trial.instance() if trial.value(variant.shows) is False else None
        return find_counterexample(statement, vocabulary, seed, count=24, steps=15_000)

    random = Random(f"{seed} {lemma.name}")
    evaluated, false, stopped, provable = 0, 0, 0, []
    # The control: that a variant fails would say nothing if the statement itself failed when restated.
    _, start = lemma.theorem, time.process_time()
    if not _is_provable(lemma, Variant("nothing changed", lemma.given, lemma.shows)):
        return Mutants(lemma.name, 0, 0, 0, (), repeatable=False)
    seconds = 1 + 3 * (time.process_time() - start)
    kinds = (hypothesis_variants, _OF_HYPOTHESES), (conclusion_variants, _OF_CONCLUSION)
    for variants, (most, wanted) in kinds:
        for _, variant in zip(range(most), variants(lemma, random), strict=False):
            evaluated += 1
            if (counterexample := refuted(variant)) is None:
                continue
            false, wanted = false + 1, wanted - 1
            proved = _within(seconds, partial(_is_provable, lemma, variant))
            stopped += proved is None
            if proved:
                provable.append(f"with {variant.change}, it is proved, yet false at {counterexample}")
            if not wanted:
                break
    return Mutants(lemma.name, evaluated, false, stopped, tuple(provable))
